import { byId } from '../../base/lists.ts';
import { isAmong } from '../../database/dialect-of.ts';
import { prepared, type Slot } from '../../database/prepared.ts';
import type { Batch, BatchPart } from '../../payments/commands/batch.ts';
import { type ItemRow, isForSale } from '../items/reading.ts';

const selectItems = prepared((queries, ids: Slot<readonly number[]>) =>
  queries
    .selectFrom('items')
    .selectAll()
    .select((eb) => eb.case().when(isForSale).then(eb.lit(1)).else(eb.lit(0)).end().as('is_for_sale'))
    .where(isAmong(queries, 'id', ids)),
);

/** Keeps count of what a batch sells and takes back. The sellers' accounts are locked, so nobody else can. */
export class Stock implements BatchPart {
  readonly #batch: Batch;
  readonly #wantedIds = new Set<number>();
  #items = new Map<number, ItemRow & { is_for_sale: number }>();
  readonly #sold = new Map<number, number>();

  constructor(batch: Batch) {
    this.#batch = batch;
  }

  willNeed(itemId: number): void {
    this.#wantedIds.add(itemId);
  }

  async read(): Promise<void> {
    this.#items = byId(await selectItems(this.#batch.transaction.queries, [...this.#wantedIds]));
  }

  /** As the commands so far have left it. */
  findForSale(id: number): ItemRow | undefined {
    const item = this.#items.get(id);
    return item?.is_for_sale ? { ...item, sold: this.#soldOf(id) } : undefined;
  }

  /** A negative quantity goes back into stock. */
  countSold(id: number, quantity: number): void {
    this.#batch.undo.set(this.#sold, id, this.#soldOf(id) + quantity);
  }

  write(): Promise<void> {
    const rows = [...this.#sold].map(([id, sold]) => ({ id, sold }));
    return this.#batch.transaction.updateRows('items', rows);
  }

  #soldOf(id: number): number {
    const item = this.#items.get(id);
    if (!item) throw new Error(`Item ${id} is missing or was not read.`);
    return this.#sold.get(id) ?? item.sold;
  }
}
