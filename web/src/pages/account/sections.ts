import type { ComponentType } from 'react';
import type { MenuItem } from '../../components/menu.tsx';
import { BlockedPage } from './blocked.tsx';
import { OwnDataPage } from './own-data.tsx';
import { PasskeysPage } from './passkeys.tsx';
import { PrivacyPage } from './privacy.tsx';
import { ProfileFormPage } from './profile-form.tsx';
import { RecoveryCodesPage } from './recovery-codes.tsx';
import { SecurityLogPage } from './security-log.tsx';
import { SignInsPage } from './sign-ins.tsx';

type Section = MenuItem & { page: ComponentType };

export const PRIVACY_SECTIONS: readonly Section[] = [
  { path: '/app/account/profile', label: 'Profile', icon: 'person', page: ProfileFormPage },
  { path: '/app/account/privacy', label: 'Privacy and limit', icon: 'private', page: PrivacyPage },
  { path: '/app/account/blocked', label: 'Blocked people', icon: 'block', page: BlockedPage },
  { path: '/app/account/data', label: 'Your data', icon: 'download', page: OwnDataPage },
];

export const SECURITY_SECTIONS: readonly Section[] = [
  { path: '/app/account/passkeys', label: 'Passkeys', icon: 'key', page: PasskeysPage },
  { path: '/app/account/sign-ins', label: 'Sign-ins', icon: 'device', page: SignInsPage },
  { path: '/app/account/recovery', label: 'Recovery codes', icon: 'shield', page: RecoveryCodesPage },
  { path: '/app/account/log', label: 'Security log', icon: 'list', page: SecurityLogPage },
];
