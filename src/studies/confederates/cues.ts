// Schedules what confederates do in reply to a participant. A cue commits with its cause.
import { nowSeconds } from '../../base/time.ts';
import type { Queries } from '../../database/dialect.ts';
import type { DatabaseTransaction } from '../../database/transaction.ts';
import type { Account } from '../../ledger/accounts.ts';
import type { Confederate } from '../design/schemas.ts';
import { lockParticipant, type ParticipantRow } from '../participants.ts';

export type CueCause =
  | { kind: 'sign_up' }
  /** The first task is number 1. */
  | { kind: 'task'; task: number }
  /** The participant has asked this account for money. Nothing follows unless it is one of their study's confederates. */
  | { kind: 'request'; targetId: number; transactionId: number }
  | { kind: 'friend_request'; targetId: number };

export interface CastMember extends Confederate {
  userId: number;
}

/** A study's confederates, each with its account. */
export async function findCast(queries: Queries, studyId: number): Promise<CastMember[]> {
  const accounts = await queries
    .selectFrom('study_confederates')
    .select('user_id')
    .where('study_id', '=', studyId)
    .orderBy('place')
    .execute();
  if (accounts.length === 0) return [];
  const study = await queries
    .selectFrom('studies')
    .select('confederates')
    .where('id', '=', studyId)
    .executeTakeFirst();
  const scripts = JSON.parse(study?.confederates ?? '[]') as Confederate[];
  return accounts.flatMap(({ user_id }, place) =>
    scripts[place] ? { ...scripts[place], userId: user_id } : [],
  );
}

/** Call it with the participant's lock, once for each cause. */
export async function cueConfederates(
  { queries, insertRows }: DatabaseTransaction,
  participant: Pick<ParticipantRow, 'id' | 'study_id'>,
  cause: CueCause,
): Promise<void> {
  const now = nowSeconds();
  const rows = (await findCast(queries, participant.study_id)).flatMap((confederate) =>
    repliesOf(confederate, cause).map(({ deed, step = null, delaySeconds = 0 }) => ({
      participant_id: participant.id,
      confederate_id: confederate.userId,
      deed,
      step,
      transaction_id: cause.kind === 'request' ? cause.transactionId : null,
      due_at: now + delaySeconds,
    })),
  );
  await insertRows('study_cues', rows);
}

/** The hook for every new friend request. Only a participant's costs a statement. */
export async function cueFriendAnswer(
  transaction: DatabaseTransaction,
  asker: Account,
  targetId: number,
): Promise<void> {
  const { queries } = transaction;
  const participant = asker.in_study ? await lockParticipant(queries, { user_id: asker.id }) : undefined;
  if (!participant) return;
  // Asking again and again must not fill the table.
  await queries
    .deleteFrom('study_cues')
    .where('participant_id', '=', participant.id)
    .where('confederate_id', '=', targetId)
    .where('deed', '=', 'accept_friend')
    .execute();
  await cueConfederates(transaction, participant, { kind: 'friend_request', targetId });
}

interface Reply {
  deed: string;
  step?: number | null;
  delaySeconds?: number;
}

function repliesOf({ userId, steps = [], answer, answerDelaySeconds }: CastMember, cause: CueCause): Reply[] {
  if ('targetId' in cause) {
    const deed = cause.kind === 'request' ? answer : 'accept_friend';
    return deed && cause.targetId === userId ? [{ deed, delaySeconds: answerDelaySeconds }] : [];
  }
  const task = cause.kind === 'task' ? cause.task : undefined;
  return steps.flatMap(({ action, afterTask, delaySeconds }, place) =>
    afterTask === task ? { deed: action, step: place + 1, delaySeconds } : [],
  );
}
