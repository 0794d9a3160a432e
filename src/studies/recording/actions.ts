// Records what participants do, in the commit that does it.
import { distinctValues } from '../../base/lists.ts';
import { nowSeconds } from '../../base/time.ts';
import type { Queries } from '../../database/dialect.ts';
import type { DatabaseTransaction } from '../../database/transaction.ts';
import { cueConfederates } from '../confederates/cues.ts';
import type { ParticipantRow } from '../participants.ts';
import { roomIn } from './rows.ts';
import type { StudyAction } from './task-rules.ts';
import { tickTasks } from './tasks.ts';

export interface Action {
  userId: number;
  action: StudyAction;
  /** These three are only for payments and requests. A split has several transactions, and `amount` is their sum. */
  amount?: number;
  isSigned?: boolean;
  transactions?: { id: number; otherId: number }[];
}

export const selectByUsers = (queries: Queries, userIds: readonly number[]) =>
  queries.selectFrom('study_participants').selectAll().where('user_id', 'in', userIds).orderBy('user_id');

/** Call it last in its transaction, since it locks the participants. It passes over those who have withdrawn. */
export async function recordActions(
  transaction: DatabaseTransaction,
  given: readonly Action[],
  now = nowSeconds(),
): Promise<void> {
  if (given.length === 0) return;
  const { queries } = transaction;
  const participants = await selectByUsers(queries, distinctValues(given, ['userId']))
    .forUpdate()
    .execute();
  if (participants.length === 0) return;
  const confederates = given.some(({ transactions }) => transactions)
    ? await listConfederates(queries, participants)
    : [];
  const actions = given.flatMap((action) => {
    const participant = participants.find(({ user_id }) => user_id === action.userId);
    if (!participant) return [];
    const withConfederates = action.transactions?.filter(({ otherId }) =>
      confederates.some(({ study_id, user_id }) => study_id === participant.study_id && user_id === otherId),
    );
    return { ...action, participant, withConfederates };
  });

  const takeRoom = await roomIn(queries, 'study_actions', distinctValues(participants, ['id']));
  await transaction.insertRows(
    'study_actions',
    actions
      .filter(({ participant }) => takeRoom(participant.id))
      .map(({ participant, action, amount, isSigned, withConfederates }) => ({
        participant_id: participant.id,
        action,
        created_at: now,
        amount: amount ?? null,
        is_signed: isSigned === undefined ? null : Number(isSigned),
        with_confederate: withConfederates ? Number(withConfederates.length > 0) : null,
      })),
  );
  await tickTasks(transaction, actions, now);
  for (const { participant, action, withConfederates = [] } of actions)
    for (const { id, otherId } of action === 'request' ? withConfederates : [])
      await cueConfederates(transaction, participant, {
        kind: 'request',
        targetId: otherId,
        transactionId: id,
      });
}

function listConfederates(queries: Queries, participants: readonly ParticipantRow[]) {
  return queries
    .selectFrom('study_confederates')
    .select(['study_id', 'user_id'])
    .where('study_id', 'in', distinctValues(participants, ['study_id']))
    .execute();
}
