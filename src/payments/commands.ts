// Turns what a caller sent into a command, with every check that needs no lock.

import type { AppProof } from '../accounts/app-assertions.ts';
import { ApiError, invalidField } from '../api/errors.ts';
import { checkLength, isBlank } from '../api/text.ts';
import { parseAmount } from '../ledger/amounts.ts';
import type { Audience } from '../people/schemas.ts';
import { type IdempotencyKey, readIdempotencyKey } from './idempotency.ts';
import type { TransactionRow } from './rows.ts';
import type { NewTransaction, RequestAnswer } from './schemas.ts';

const MAX_NOTE_CHARACTERS = 280;

interface Signed {
  /** An iOS app's proof, or why the command lacks one that it needs. */
  appSignature?: AppProof | ApiError;
}

export interface CreateCommand extends Signed {
  type: 'create';
  content: Pick<TransactionRow, 'actor_id' | 'target_id' | 'action' | 'amount' | 'note' | 'audience'>;
  key: IdempotencyKey | undefined;
}

export interface AnswerCommand extends Signed {
  type: RequestAnswer['action'];
  viewerId: number;
  content: Pick<TransactionRow, 'id' | 'actor_id' | 'target_id'>;
  audience: Audience | undefined;
}

export type Command = CreateCommand | AnswerCommand;

/** Whose money it moves, if anyone's. */
export function payerOf(command: Command): number | undefined {
  if (command.type === 'create')
    return command.content.action === 'pay' ? command.content.actor_id : undefined;
  return command.type === 'approve' ? command.content.target_id : undefined;
}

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
