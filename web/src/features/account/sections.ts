import type { FunctionComponent } from 'react';
import { t } from '../../lib/language/messages.ts';
import { onDemand } from '../../lib/language/on-demand.ts';
import type { MenuItem } from '../../ui/controls/menu.tsx';

type Section = MenuItem & { page: FunctionComponent };

/** Those that a shared account has too. */
export const SHARED_SECTIONS: readonly Section[] = [
  {
    path: '/app/account/profile',
    label: t('Profile'),
    icon: 'person',
    page: onDemand(async () => (await import('./profile-form-page.tsx')).ProfileFormPage),
  },
  {
    path: '/app/account/privacy',
    label: t('Privacy and limit'),
    icon: 'private',
    page: onDemand(async () => (await import('./privacy-page.tsx')).PrivacyPage),
  },
  {
    path: '/app/account/blocked',
    label: t('Blocked people'),
    icon: 'block',
    page: onDemand(async () => (await import('./blocked-page.tsx')).BlockedPage),
  },
];

/** It is the person's own, and they can change it while they act for a shared account too. */
export const LANGUAGE_SECTION: Section = {
  path: '/app/account/language',
  label: t('Language'),
  icon: 'public',
  page: onDemand(() => import('../language/language-page.tsx')),
};

export const PRIVACY_SECTIONS: readonly Section[] = [
  ...SHARED_SECTIONS,
  {
    path: '/app/account/notifications',
    label: t('Notifications'),
    icon: 'bell',
    page: onDemand(() => import('../push/push-page.tsx')),
  },
  LANGUAGE_SECTION,
  {
    path: '/app/account/data',
    label: t('Your data'),
    icon: 'download',
    page: onDemand(async () => (await import('./own-data-page.tsx')).OwnDataPage),
  },
];

export const SECURITY_SECTIONS: readonly Section[] = [
  {
    path: '/app/account/passkeys',
    label: t('Passkeys'),
    icon: 'key',
    page: onDemand(async () => (await import('./security/passkeys-page.tsx')).PasskeysPage),
  },
  {
    path: '/app/account/sign-ins',
    label: t('Sign-ins'),
    icon: 'device',
    page: onDemand(async () => (await import('./security/sign-ins-page.tsx')).SignInsPage),
  },
  {
    path: '/app/account/recovery',
    label: t('Recovery codes'),
    icon: 'shield',
    page: onDemand(async () => (await import('./security/recovery-codes-page.tsx')).RecoveryCodesPage),
  },
  {
    path: '/app/account/tokens',
    label: t('Tokens'),
    icon: 'brackets',
    page: onDemand(() => import('../tokens/tokens-page.tsx')),
  },
  {
    path: '/app/account/log',
    label: t('Security log'),
    icon: 'list',
    page: onDemand(async () => (await import('./security/security-log-page.tsx')).SecurityLogPage),
  },
];

export const WEBHOOKS_SECTION: Section = {
  path: '/app/account/webhooks',
  label: t('Webhooks'),
  icon: 'send',
  page: onDemand(() => import('../webhooks/webhooks-page.tsx')),
};
