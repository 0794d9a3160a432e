import type { Actor } from '../../../actors/actor.ts';
import { ApiError, atField, invalidField } from '../../../api/errors.ts';
import { formatCredits, toCredits } from '../../../ledger/amounts.ts';
import type { NewSplit, Split, Transaction } from '../../schemas.ts';
import { equalShares } from '../../shares.ts';
import type { Batch } from '../batch.ts';
import type { Command } from '../command.ts';
import { followingKey, readIdempotencyKey } from '../idempotency-keys.ts';
import { checkNote, readAmount } from '../input.ts';
import { Splits } from '../parts/splits.ts';
import { CreateTransaction } from './create-transaction.ts';

const MAX_PEOPLE_ASKED = 50;

/** Asks several people for their shares of a bill, and keeps the split. If one request is refused, none is made. */
export class SplitBill implements Command<Split> {
  readonly actor: Actor;
  readonly permission = 'request';
  readonly accountIds: number[];
  readonly requests: CreateTransaction[];
  readonly #targetIds: number[];
  readonly #amount: number;
  readonly #ownShare: number;

  constructor(actor: Actor, input: NewSplit, keyText?: string) {
    const { note, audience = 'private' } = input;
    const { accountId } = actor;
    const shares = readShares(accountId, input);
    const asked = shares.filter(({ id }) => id !== accountId);
    const content = ['split', note, audience, ...shares.flatMap(({ id, amount }) => [id, amount])];
    const key = keyText === undefined ? undefined : readIdempotencyKey(accountId, keyText, content);
    this.actor = actor;
    this.accountIds = [accountId, ...asked.map(({ id }) => id)];
    this.requests = asked.map(
      ({ id, amount }, place) =>
        new CreateTransaction(
          actor,
          { actor_id: accountId, target_id: id, action: 'request', amount, note, audience },
          key && place > 0 ? followingKey(key, place) : key,
          input.oversight,
        ),
    );
    this.#targetIds = shares.map(({ id }) => id);
    this.#amount = shares.reduce((sum, { amount }) => sum + amount, 0);
    this.#ownShare = shares.find(({ id }) => id === accountId)?.amount ?? 0;
  }

  prepare(batch: Batch): void {
    for (const request of this.requests) request.prepare(batch);
  }

  decide(batch: Batch): () => Split {
    const results = this.requests.map((request) => this.#decideShare(batch, request));
    const result = (): Split => {
      const requests = results.map((request) => request());
      const id = Number(requests[0]?.id);
      const transactions = requests.map((request) => ({ ...request, splitID: id }));
      return { id, transactions, ownShare: toCredits(this.#ownShare) };
    };
    batch.use(Splits).keep(() => {
      const { id, transactions } = result();
      return {
        row: { id, account_id: this.actor.accountId, amount: this.#amount, own_share: this.#ownShare },
        requestIds: transactions.map((request) => request.id),
      };
    });
    return result;
  }

  /** A refusal that is about one person names their share as its field. */
  #decideShare(batch: Batch, request: CreateTransaction): () => Transaction {
    try {
      return request.decide(batch);
    } catch (error) {
      if (!(error instanceof ApiError) || error.field !== 'targetID') throw error;
      const place = this.#targetIds.indexOf(request.content.target_id);
      throw atField(error, `shares.${place}.targetID`);
    }
  }
}

function readShares(ownId: number, { shares, note, amount }: NewSplit): { id: number; amount: number }[] {
  const total = readAmount('amount', amount);
  checkNote(note);
  const ids = shares.map(({ targetID }) => targetID);
  const askedCount = ids.filter((id) => id !== ownId).length;
  if (askedCount < 1 || askedCount > MAX_PEOPLE_ASKED)
    throw invalidField('shares', `name 1 to ${MAX_PEOPLE_ASKED} people beside yourself`, {
      reason: 'number_of_people',
      max: MAX_PEOPLE_ASKED,
    });
  if (new Set(ids).size < ids.length)
    throw invalidField('shares', 'name nobody twice', { reason: 'named_twice' });
  if (total < ids.length)
    throw invalidField('amount', `be at least ${formatCredits(ids.length)}, to make ${ids.length} shares`, {
      reason: 'too_little_to_share',
      min: toCredits(ids.length),
      count: ids.length,
    });
  const amounts = shares.every((share) => share.amount === undefined)
    ? equalShares(total, shares.length)
    : givenShares(total, shares);
  return ids.map((id, place) => ({ id, amount: Number(amounts[place]) }));
}

function givenShares(total: number, shares: NewSplit['shares']): number[] {
  const amounts = shares.map(({ amount }, place) => {
    const field = `shares.${place}.amount`;
    if (amount === undefined) throw invalidField(field, 'be given, since another share has one');
    return readAmount(field, amount);
  });
  const sum = amounts.reduce((left, right) => left + right);
  if (sum === total) return amounts;
  throw invalidField(
    'shares',
    `add up to ${formatCredits(total)}, but they add up to ${formatCredits(sum)}`,
    { reason: 'wrong_sum', total: toCredits(total), sum: toCredits(sum) },
  );
}
