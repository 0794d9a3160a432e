import type { Actor } from '../../../actors/actor.ts';
import { ApiError } from '../../../api/errors.ts';
import { DAY_SECONDS } from '../../../base/time.ts';
import { isAmong } from '../../../database/dialect-of.ts';
import { prepared, type Slot } from '../../../database/prepared.ts';
import { formatCredits, toCredits } from '../../../ledger/amounts.ts';
import type { Posting } from '../../../ledger/books.ts';
import type { Batch, BatchPart } from '../batch.ts';

type Token = NonNullable<Actor['token']>;

export const selectTokenTotals = prepared((queries, tokenIds: Slot<readonly number[]>, since: Slot<number>) =>
  queries
    .selectFrom('token_spendings')
    .select(({ fn }) => ['token_id', fn.sum<number>('amount').as('spent')])
    .where(isAmong(queries, 'token_id', tokenIds))
    .where('spent_at', '>', since)
    .groupBy('token_id'),
);

/** Holds tokens to what they may move in any 24 hours. The lock of the owner's account guards each total. */
export class TokenLimits implements BatchPart {
  readonly #batch: Batch;
  readonly #spent = new Map<number, number>();
  readonly #spendings: { tokenId: number; posting: Posting; amount: number }[] = [];

  constructor(batch: Batch) {
    this.#batch = batch;
  }

  willNeed({ id }: Token): void {
    this.#spent.set(id, 0);
  }

  async read(): Promise<void> {
    const { now, transaction } = this.#batch;
    const totals = await selectTokenTotals(transaction.queries, [...this.#spent.keys()], now - DAY_SECONDS);
    for (const { token_id, spent } of totals) this.#spent.set(token_id, spent);
  }

  /** Throws if the amount is beyond the token's limit. */
  check(token: Token, amount: number): void {
    const left = Math.max(0, token.dailyLimit - this.#spentBy(token));
    if (amount <= left) return;
    throw new ApiError(
      403,
      'token_limit',
      `This token's daily limit leaves ${formatCredits(left)}.`,
      'amount',
    ).withParams({ left: toCredits(left) });
  }

  /** Counts what one command has moved. */
  record(token: Token, postings: readonly Posting[]): void {
    const { undo } = this.#batch;
    const [posting] = postings;
    if (!posting) return;
    const amount = postings.reduce((sum, { transfer }) => sum + transfer.amount, 0);
    undo.set(this.#spent, token.id, this.#spentBy(token) + amount);
    undo.push(this.#spendings, { tokenId: token.id, posting, amount });
  }

  write(): Promise<void> {
    const rows = this.#spendings.map(({ tokenId, posting, amount }) => ({
      transfer_id: posting.id,
      token_id: tokenId,
      spent_at: posting.time,
      amount,
    }));
    return this.#batch.transaction.insertRows('token_spendings', rows);
  }

  #spentBy({ id }: Token): number {
    const spent = this.#spent.get(id);
    if (spent === undefined)
      throw new Error("A command spent from a token's limit that it had not asked for.");
    return spent;
  }
}
