import { byId } from '../../base/lists.ts';
import { isAmong } from '../../database/dialect-of.ts';
import { prepared, type Slot } from '../../database/prepared.ts';
import type { Tables } from '../../database/tables.ts';
import { together } from '../../database/transaction.ts';
import type { Batch, BatchPart } from '../../payments/commands/batch.ts';
import type { TransactionRow } from '../../payments/transactions/rows.ts';
import { type OrderRow, selectOrders } from './reading.ts';

type Bought = Pick<Tables['orders'], 'item_id' | 'name' | 'price' | 'quantity'>;

const selectByIds = prepared((queries, ids: Slot<readonly number[]>) =>
  selectOrders(queries).where(isAmong(queries, 'id', ids)),
);

/** The orders that a batch opens, closes and answers with. */
export class OrderRecords implements BatchPart {
  readonly #batch: Batch;
  readonly #wantedIds: number[] = [];
  #rows = new Map<number, OrderRow>();
  readonly #opened: { payment: TransactionRow; bought: Bought }[] = [];
  readonly #closedIds: number[] = [];
  readonly #shown: { id: number }[] = [];

  constructor(batch: Batch) {
    this.#batch = batch;
  }

  willNeed(id: number): void {
    this.#wantedIds.push(id);
  }

  read(): Promise<void> {
    return this.#load(this.#wantedIds);
  }

  /** An order that was wanted, as the commands so far have left it. After the writes, one that is to be shown. */
  get(id: number): OrderRow {
    const row = this.#rows.get(id);
    if (!row) throw new Error(`Order ${id} is missing or was not read.`);
    return row;
  }

  open(payment: TransactionRow, bought: Bought): void {
    this.#batch.undo.push(this.#opened, { payment, bought });
  }

  close(id: number, status: OrderRow['status']): void {
    const { undo, now } = this.#batch;
    undo.set(this.#rows, id, { ...this.get(id), status, closed_at: now });
    undo.push(this.#closedIds, id);
  }

  /** Has a payment's order read after the writes, since only then does a new payment have its id. */
  willShow(payment: { id: number }): void {
    this.#batch.undo.push(this.#shown, payment);
  }

  async write(): Promise<void> {
    const { insertRows, updateRows } = this.#batch.transaction;
    const opened = this.#opened.map(({ payment, bought }) => ({
      id: payment.id,
      seller_id: payment.target_id,
      buyer_id: payment.actor_id,
      status: 'open' as const,
      created_at: payment.created_at,
      ...bought,
    }));
    const closed = this.#closedIds.map((id) => {
      const { status, closed_at } = this.get(id);
      return { id, status, closed_at };
    });
    await together([insertRows('orders', opened), updateRows('orders', closed)]);
  }

  finish(): Promise<void> {
    return this.#load(this.#shown.map(({ id }) => id));
  }

  async #load(ids: readonly number[]): Promise<void> {
    if (ids.length > 0) this.#rows = byId(await selectByIds(this.#batch.transaction.queries, ids));
  }
}
