// What a confederate does for a cue. It follows every rule that a member does, but for the daily limit.
import { actingAs } from '../../actors/actor.ts';
import { ApiError } from '../../api/errors.ts';
import type { Database } from '../../database/database.ts';
import type { Queries } from '../../database/dialect.ts';
import type { DatabaseTransaction } from '../../database/transaction.ts';
import type { Command } from '../../payments/commands/command.ts';
import { AnswerRequest } from '../../payments/commands/kinds/answer-request.ts';
import { CreateTransaction } from '../../payments/commands/kinds/create-transaction.ts';
import { addComment } from '../../payments/reactions/comments.ts';
import type { Signable } from '../../payments/signing/signable.ts';
import { CANCEL_ON_BLOCK } from '../../payments/transactions/blocking.ts';
import { getVisibleRow, selectVisible } from '../../payments/transactions/reading.ts';
import { walkTransactions } from '../../payments/transactions/walking.ts';
import { applyRelationship } from '../../people/relationships.ts';
import type { Job } from '../../schedules/due-runner.ts';
import type { Confederate } from '../design/schemas.ts';
import { CueEnds, checkStillDue, endCues, findWaiting } from './cue-ends.ts';

export interface DueCue {
  id: number;
  deed: string;
  confederate_id: number;
  /** The participant's account. */
  userId: number;
  transaction_id: number | null;
}

type Step = NonNullable<Confederate['steps']>[number];

/** @param step That of the script, unless the cue is for an answer. */
export async function planDeed(database: Database, cue: DueCue, step: Partial<Step> = {}): Promise<Job> {
  const { id, deed, confederate_id, userId, transaction_id } = cue;
  const { amount = 0, text = '' } = step;
  const actor = actingAs(confederate_id);
  if (deed === 'pay' || deed === 'request')
    return onCue(id, CreateTransaction.from(actor, { targetID: userId, action: deed, amount, note: text }));
  if (deed === 'approve' || deed === 'deny') {
    const request = await getVisibleRow(database.queries, confederate_id, Number(transaction_id));
    return onCue(id, new AnswerRequest(actor, request, { action: deed }));
  }
  const ending = endingCue(database, id);
  if (deed === 'comment')
    return async () => addComment(ending, actor, await findLatestSeen(database.queries, cue), text);
  // An answer must not turn into a request, if the participant has taken theirs back.
  const expected = deed === 'accept_friend' ? 'theyRequested' : undefined;
  return () =>
    ending.transaction((transaction) =>
      applyRelationship(transaction, actor, userId, 'friend', CANCEL_ON_BLOCK, expected),
    );
}

function onCue(cueId: number, command: Command & Signable): Command {
  command.isScripted = true;
  const { actor, permission, accountIds } = command;
  return {
    actor,
    permission,
    accountIds,
    prepare(batch) {
      batch.use(CueEnds).willNeed(cueId);
      command.prepare?.(batch);
    },
    decide(batch) {
      batch.use(CueEnds).end(cueId);
      return command.decide(batch);
    },
  };
}

/** A database whose transaction also ends the cue, or is undone. The work must lock the accounts of both. */
function endingCue(database: Database, cueId: number): Pick<Database, 'queries' | 'transaction'> {
  return {
    queries: database.queries,
    transaction: <Result>(work: (transaction: DatabaseTransaction) => Promise<Result>) =>
      database.transaction(async (transaction) => {
        const result = await work(transaction);
        checkStillDue((await findWaiting(transaction.queries, [cueId])).get(cueId));
        await endCues(transaction.queries, [cueId]);
        return result;
      }),
  };
}

/** The id of the participant's latest transaction that the confederate may see. */
async function findLatestSeen(queries: Queries, { confederate_id, userId }: DueCue): Promise<number> {
  let latestId = 0;
  for await (const page of walkTransactions(queries, userId, [1, 0])) {
    const ids = page.map(({ id }) => id);
    const seen = await selectVisible(queries, confederate_id).select('id').where('id', 'in', ids).execute();
    latestId = Math.max(latestId, ...seen.map(({ id }) => id));
  }
  if (latestId === 0) throw new ApiError(404, 'transaction_not_found', 'It sees no transaction of theirs.');
  return latestId;
}
