import { ApiError } from '../../../api/errors.ts';
import { formatCredits, toCredits } from '../../../ledger/amounts.ts';
import type { TransactionRow } from '../../transactions/rows.ts';
import type { Batch, BatchPart } from '../batch.ts';

/** Keeps count of what has been paid back of each payment, so that nothing is paid back twice. */
export class Refunds implements BatchPart {
  readonly #batch: Batch;
  readonly #refunded = new Map<number, number>();

  constructor(batch: Batch) {
    this.#batch = batch;
  }

  /** The payment must have been read under its parties' locks. */
  leftOf({ id, amount, refunded_amount }: TransactionRow): number {
    return amount - (this.#refunded.get(id) ?? refunded_amount ?? 0);
  }

  /** Counts so much of the payment as paid back, by default all that is left, and gives that amount. */
  take(payment: TransactionRow, wanted?: number): number {
    const { id, status, amount } = payment;
    if (status !== 'settled')
      throw new ApiError(
        409,
        'not_settled',
        `This request is ${status}, so it has moved no money.`,
      ).withParams({ status });
    const left = this.leftOf(payment);
    if (left === 0) throw new ApiError(409, 'already_refunded', 'This payment has already been paid back.');
    const taken = wanted ?? left;
    if (taken > left) {
      const message = `Only ${formatCredits(left)} of this payment is left to pay back.`;
      throw new ApiError(409, 'already_refunded', message, 'amount').withParams({
        reason: 'partly',
        left: toCredits(left),
      });
    }
    this.#batch.undo.set(this.#refunded, id, amount - left + taken);
    return taken;
  }

  write(): Promise<void> {
    const rows = [...this.#refunded].map(([id, refunded_amount]) => ({ id, refunded_amount }));
    return this.#batch.transaction.updateRows('transactions', rows);
  }
}
