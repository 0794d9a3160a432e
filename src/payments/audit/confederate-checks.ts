import type { AuditCheck } from '../../ledger/audit.ts';
import { faultsOfAccounts, hasRowIn } from './shared-account-checks.ts';

const isConfederate = 'exists (select 1 from profiles where user_id = account.id and is_confederate = 1)';

export const CONFEDERATE_CHECKS: readonly AuditCheck[] = [
  {
    claim: "Only confederates play a part in a study's script, and none has a way to sign in or a staff role",
    sinceVersion: 20,
    findFaults: faultsOfAccounts(
      [
        `closed_at is null and ${hasRowIn('study_confederates')} and not ${isConfederate}`,
        "is in a study's script, yet is no confederate",
      ],
      [
        `${isConfederate} and (${['passkeys', 'recovery_codes', 'sessions'].map(hasRowIn).join(' or ')})`,
        'is a confederate, yet has a passkey, a recovery code or a sign-in',
      ],
      [
        `${isConfederate} and exists (select 1 from profiles where user_id = account.id and role is not null)`,
        'is a confederate, yet has a staff role',
      ],
    ),
  },
];
