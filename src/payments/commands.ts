// Turns what a caller sent into a command, with every check that needs no lock.
import { ApiError, invalidField } from '../api/errors.ts';
import { checkLength, isBlank } from '../api/text.ts';
import { parseAmount } from '../ledger/amounts.ts';
import { type IdempotencyKey, readIdempotencyKey } from './idempotency.ts';
import type { TransactionRow } from './rows.ts';
import type { Audience, NewTransaction, RequestAnswer } from './schemas.ts';

const MAX_NOTE_CHARACTERS = 280;

export interface CreateCommand {
  type: 'create';
  content: Pick<TransactionRow, 'actor_id' | 'target_id' | 'action' | 'amount' | 'note' | 'audience'>;
  key: IdempotencyKey | undefined;
}

export interface AnswerCommand {
  type: RequestAnswer['action'];
  viewerId: number;
  content: Pick<TransactionRow, 'id' | 'actor_id' | 'target_id'>;
  audience: Audience | undefined;
}

export type Command = CreateCommand | AnswerCommand;

export function toCreateCommand(
  actorId: number,
  input: NewTransaction,
  key: string | undefined,
): CreateCommand {
  const { targetID, note, action = 'pay', audience = 'private' } = input;
  const amount = parseAmount(input.amount);
  if (!amount) {
    throw invalidField(
      'amount',
      'be above 0 and at most 1,000,000,000, with a point and at most two decimals, like 12.50',
    );
  }
  if (isBlank(note)) throw invalidField('note', 'not be blank');
  checkLength('note', note, MAX_NOTE_CHARACTERS);
  if (targetID === actorId)
    throw new ApiError(400, 'self_transaction', 'You cannot pay or ask yourself.', 'targetID');
  return {
    type: 'create',
    content: { actor_id: actorId, target_id: targetID, action, amount, note, audience },
    key:
      key === undefined
        ? undefined
        : readIdempotencyKey(actorId, key, [action, targetID, amount, note, audience]),
  };
}

export function toAnswerCommand(
  viewerId: number,
  request: TransactionRow,
  answer: RequestAnswer,
): AnswerCommand {
  const { action, audience } = answer;
  if (viewerId !== (action === 'cancel' ? request.actor_id : request.target_id)) {
    const who = action === 'cancel' ? 'the person who made a request' : 'the person who was asked';
    throw new ApiError(403, 'not_allowed', `Only ${who} can ${action} it.`);
  }
  return { type: action, viewerId, content: request, audience };
}
