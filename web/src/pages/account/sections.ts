import type { ComponentType } from 'react';
import { BlockedPage } from './blocked.tsx';
import { OwnDataPage } from './own-data.tsx';
import { PasskeysPage } from './passkeys.tsx';
import { PrivacyPage } from './privacy.tsx';
import { RecoveryCodesPage } from './recovery-codes.tsx';
import { SecurityLogPage } from './security-log.tsx';
import { SignInsPage } from './sign-ins.tsx';
import { StatementPage } from './statement.tsx';

export const ACCOUNT_SECTIONS: readonly { path: string; label: string; page: ComponentType }[] = [
  { path: '/app/account/passkeys', label: 'Passkeys', page: PasskeysPage },
  { path: '/app/account/recovery', label: 'Recovery codes', page: RecoveryCodesPage },
  { path: '/app/account/sign-ins', label: 'Sign-ins', page: SignInsPage },
  { path: '/app/account/log', label: 'Security log', page: SecurityLogPage },
  { path: '/app/account/privacy', label: 'Privacy and limit', page: PrivacyPage },
  { path: '/app/account/blocked', label: 'Blocked people', page: BlockedPage },
  { path: '/app/account/statement', label: 'Statement', page: StatementPage },
  { path: '/app/account/data', label: 'Your data', page: OwnDataPage },
];
