// Checks of what studies hold about their participants.
import type { AuditCheck } from '../../ledger/audit.ts';
import { faultsOfAccounts, hasRowIn } from './shared-account-checks.ts';

const sinceVersion = 19;

const isParticipant = hasRowIn('study_participants');
const isUserMarked = 'exists (select 1 from users where users.id = account.id and users.in_study = 1)';
const hasUnmarkedSignIn =
  'exists (select 1 from sessions where user_id = account.id and sessions.in_study is null)';

export const PARTICIPANT_CHECKS: readonly AuditCheck[] = [
  {
    claim: "Exactly the accounts of studies' participants are held to an arm",
    sinceVersion,
    findFaults: faultsOfAccounts(
      [
        `${isParticipant} and (account.in_study is null or not ${isUserMarked} or ${hasUnmarkedSignIn})`,
        "is a participant's, yet is not held to their arm",
      ],
      [
        `(account.in_study = 1 or arm_daily_limit is not null or ${isUserMarked}) and not ${isParticipant}`,
        "is held to an arm, yet is no participant's",
      ],
    ),
  },
  {
    claim: 'Nothing that a study has recorded outlasts its participant',
    sinceVersion,
    async findFaults(queries) {
      const faults: string[] = [];
      for (const table of [
        'study_clients',
        'study_prompts',
        'study_verdicts',
        'study_actions',
        'study_ticks',
      ] as const) {
        const orphan = await queries
          .selectFrom(table)
          .leftJoin('study_participants', 'study_participants.id', 'participant_id')
          .select('participant_id')
          .where('study_participants.id', 'is', null)
          .limit(1)
          .executeTakeFirst();
        if (orphan)
          faults.push(
            `The table ${table} has a row of participant ${orphan.participant_id}, who does not exist.`,
          );
      }
      return faults;
    },
  },
];
