import type { FunctionComponent } from 'react';
import { t } from '../../lib/language/messages.ts';
import { onDemand } from '../../lib/language/on-demand.ts';
import type { MenuItem } from '../../ui/controls/menu.tsx';
import { BlockedPage } from './blocked-page.tsx';
import { OwnDataPage } from './own-data-page.tsx';
import { PrivacyPage } from './privacy-page.tsx';
import { ProfileFormPage } from './profile-form-page.tsx';
import { PasskeysPage } from './security/passkeys-page.tsx';
import { RecoveryCodesPage } from './security/recovery-codes-page.tsx';
import { SecurityLogPage } from './security/security-log-page.tsx';
import { SignInsPage } from './security/sign-ins-page.tsx';

type Section = MenuItem & { page: FunctionComponent };

/** Those that a shared account has too. */
export const SHARED_SECTIONS: readonly Section[] = [
  { path: '/app/account/profile', label: t('Profile'), icon: 'person', page: ProfileFormPage },
  { path: '/app/account/privacy', label: t('Privacy and limit'), icon: 'private', page: PrivacyPage },
  { path: '/app/account/blocked', label: t('Blocked people'), icon: 'block', page: BlockedPage },
];

export const PRIVACY_SECTIONS: readonly Section[] = [
  ...SHARED_SECTIONS,
  { path: '/app/account/data', label: t('Your data'), icon: 'download', page: OwnDataPage },
];

export const SECURITY_SECTIONS: readonly Section[] = [
  { path: '/app/account/passkeys', label: t('Passkeys'), icon: 'key', page: PasskeysPage },
  { path: '/app/account/sign-ins', label: t('Sign-ins'), icon: 'device', page: SignInsPage },
  { path: '/app/account/recovery', label: t('Recovery codes'), icon: 'shield', page: RecoveryCodesPage },
  {
    path: '/app/account/tokens',
    label: t('Tokens'),
    icon: 'brackets',
    page: onDemand(() => import('../tokens/tokens-page.tsx')),
  },
  { path: '/app/account/log', label: t('Security log'), icon: 'list', page: SecurityLogPage },
];
