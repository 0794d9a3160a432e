import type { Accounts } from '../../accounts/accounts.ts';
import type { StudyHooks } from '../../accounts/ceremonies/study-hooks.ts';
import type { Database } from '../../database/database.ts';
import type { DatabaseTransaction } from '../../database/transaction.ts';
import { findByToken, readStudyCookie } from '../joining/clients.ts';
import { findParticipant } from '../participants.ts';
import { recordActions } from '../recording/actions.ts';
import { followAnswer } from '../recording/answers.ts';
import { ceremonySettingsOf } from './arms.ts';
import { bindAccount } from './binding.ts';

/** How ceremonies hold participants to their arms, and record them. */
export function studyHooks(database: Database, accounts: Accounts): StudyHooks {
  const { queries } = database;
  return {
    async findByCookie(request) {
      const participant = await findByToken(queries, readStudyCookie(accounts, request));
      if (!participant) return undefined;
      const settings = await ceremonySettingsOf(queries, accounts.settings, participant);
      return { id: participant.id, userId: participant.user_id, settings };
    },
    async settingsOf(user_id) {
      const participant = await findParticipant(queries, { user_id });
      return participant && ceremonySettingsOf(queries, accounts.settings, participant);
    },
    bind: ({ native }, participantId, userId) =>
      bindAccount(native as DatabaseTransaction, participantId, userId),
    onAction: ({ native }, userId, action) =>
      recordActions(native as DatabaseTransaction, [{ userId, action }]),
    afterAnswer: (answer) => followAnswer(database, accounts, answer),
  };
}
