import { ApiError } from '../../../api/errors.ts';
import type { TransactionRow } from '../../transactions/rows.ts';
import type { Batch, BatchPart } from '../batch.ts';

/** Keeps count of what has been paid back of each payment, so that nothing is paid back twice. */
export class Refunds implements BatchPart {
  readonly #batch: Batch;
  readonly #refunded = new Map<number, number>();

  constructor(batch: Batch) {
    this.#batch = batch;
  }

  /** Counts the rest of the payment as paid back, and gives that amount. It must have been read under its parties' locks. */
  takeWhatIsLeft({ id, status, amount, refunded_amount }: TransactionRow): number {
    if (status !== 'settled')
      throw new ApiError(409, 'not_settled', `This request is ${status}, so it has moved no money.`);
    const left = amount - (this.#refunded.get(id) ?? refunded_amount ?? 0);
    if (left === 0) throw new ApiError(409, 'already_refunded', 'This payment has already been paid back.');
    this.#batch.undo.set(this.#refunded, id, amount);
    return left;
  }

  write(): Promise<void> {
    const rows = [...this.#refunded].map(([id, refunded_amount]) => ({ id, refunded_amount }));
    return this.#batch.transaction.updateRows('transactions', rows);
  }
}
