// Adding up a payer's last 24 hours takes longer than a payment does, so the account's row keeps a running total.
// Nothing leaves that total as time passes, so it can only be too high. It is added up anew when it is too high to pay.
import { ApiError } from '../../../api/errors.ts';
import { DAY_SECONDS } from '../../../base/time.ts';
import type { Queries } from '../../../database/dialect.ts';
import { isAmong } from '../../../database/dialect-of.ts';
import { prepared, type Slot } from '../../../database/prepared.ts';
import { formatCredits, toCredits } from '../../../ledger/amounts.ts';
import { findIdRange } from '../../../ledger/periods.ts';
import type { Batch, BatchPart } from '../batch.ts';

const selectUnsignedTotals = prepared(
  (queries, accountIds: Slot<readonly number[]>, aboveId: Slot<number>, since: Slot<number>) =>
    queries
      .selectFrom('ledger_entries')
      .select(({ fn }) => ['account_id', fn.sum<number>('amount').as('change')])
      .where(isAmong(queries, 'account_id', accountIds))
      .where('transfer_id', '>', aboveId)
      .where('amount', '<', 0)
      // As a join, this could be planned to start from all of the day's transactions.
      .where((eb) =>
        eb(
          eb
            .selectFrom('transactions')
            .select('completed_at')
            .whereRef('transactions.transfer_id', '=', 'ledger_entries.transfer_id')
            .where('key_fingerprint', 'is', null)
            .where('by_id', 'is', null),
          '>',
          since,
        ),
      )
      .groupBy('account_id'),
);

async function addUpUnsigned(
  queries: Queries,
  accountIds: number[],
  since: number,
): Promise<Map<number, number>> {
  const { above, below } = await findIdRange(queries, { after: since });
  const rows = above < below ? await selectUnsignedTotals(queries, accountIds, above, since) : [];
  return new Map(rows.map(({ account_id, change }) => [account_id, -change]));
}

/** Holds payers to what they may pay without a signature in any 24 hours. */
export class DailyLimits implements BatchPart {
  readonly #batch: Batch;
  /** What each payer's commands in this batch come to. */
  readonly #wanted = new Map<number, number>();

  constructor(batch: Batch) {
    this.#batch = batch;
  }

  willNeed(payerId: number, amount: number): void {
    this.#wanted.set(payerId, (this.#wanted.get(payerId) ?? 0) + amount);
  }

  async read(locking: Promise<void>): Promise<void> {
    await locking;
    const { books, now, transaction } = this.#batch;
    const dayAgo = now - DAY_SECONDS;
    const payerIds = [...this.#wanted.keys()].filter((id) => this.#needsAddingUp(id, dayAgo));
    if (payerIds.length === 0) return;
    const totals = await addUpUnsigned(transaction.queries, payerIds, dayAgo);
    for (const id of payerIds)
      books.update(id, { unsigned_total: totals.get(id) ?? 0, unsigned_since: dayAgo });
  }

  /** Counts an unsigned payment, or throws if it is beyond the limit. */
  spend(payerId: number, amount: number): void {
    const { books } = this.#batch;
    const [limit, total] = [this.#limitOf(payerId), books.get(payerId).unsigned_total];
    if (limit === undefined) {
      // A total from an earlier limit would lack this payment.
      if (total !== null) books.update(payerId, { unsigned_total: null, unsigned_since: null });
      return;
    }
    if (total === null) throw new Error('A command spent from a daily limit that it had not asked for.');
    if (total + amount > limit) {
      const message = `Your daily limit leaves ${formatCredits(Math.max(0, limit - total))} to pay without a signature.`;
      throw new ApiError(403, 'signature_required', message, 'amount').withParams({
        left: toCredits(Math.max(0, limit - total)),
      });
    }
    books.update(payerId, { unsigned_total: total + amount });
  }

  /** For a payment that is to be made later: throws if no day would have room for it. */
  checkCanEverSpend(payerId: number, amount: number): void {
    const limit = this.#limitOf(payerId);
    if (limit === undefined || amount <= limit) return;
    const message = `Your daily limit allows ${formatCredits(limit)} without a signature.`;
    throw new ApiError(403, 'signature_required', message, 'amount').withParams({
      reason: 'above_limit',
      limit: toCredits(limit),
    });
  }

  #needsAddingUp(payerId: number, dayAgo: number): boolean {
    const limit = this.#limitOf(payerId);
    if (limit === undefined) return false;
    const { unsigned_total: total, unsigned_since: since } = this.#batch.books.get(payerId);
    // After the clock has gone back, the total may start too late to cover a whole day.
    if (total === null || since === null || since > dayAgo) return true;
    return since < dayAgo && total + (this.#wanted.get(payerId) ?? 0) > limit;
  }

  /** The lowest of the payer's own limit, the operator's and that of their arm in a study, if there is any. */
  #limitOf(payerId: number): number | undefined {
    const { books, options } = this.#batch;
    const payer = books.find(payerId);
    const limit = Math.min(
      payer?.unsigned_daily_limit ?? Infinity,
      payer?.arm_daily_limit ?? Infinity,
      options.ceiling ?? Infinity,
    );
    return limit === Infinity ? undefined : limit;
  }
}
