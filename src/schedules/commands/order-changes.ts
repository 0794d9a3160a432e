import { byId } from '../../base/lists.ts';
import { isAmong } from '../../database/dialect-of.ts';
import { prepared, type Slot } from '../../database/prepared.ts';
import { together } from '../../database/transaction.ts';
import type { Batch, BatchPart } from '../../payments/commands/batch.ts';
import type { OrderRow, OrderState, RunRow } from '../rows.ts';

const selectOrders = prepared((queries, ids: Slot<readonly number[]>) =>
  queries
    .selectFrom('standing_orders')
    .selectAll()
    .where(isAmong(queries, 'id', ids)),
);

type NewRun = Pick<RunRow, 'standing_order_id' | 'run_number' | 'outcome' | 'due_at'> & Partial<RunRow>;

/** The standing orders that a batch runs or changes, read anew under their accounts' locks. */
export class OrderChanges implements BatchPart {
  readonly #batch: Batch;
  readonly #wantedIds: number[] = [];
  #stored = new Map<number, OrderRow>();
  readonly #changed = new Map<number, OrderRow>();
  readonly #runs: (() => NewRun)[] = [];

  constructor(batch: Batch) {
    this.#batch = batch;
  }

  willNeed(id: number): void {
    this.#wantedIds.push(id);
  }

  async read(): Promise<void> {
    this.#stored = byId(await selectOrders(this.#batch.transaction.queries, this.#wantedIds));
  }

  /** As the commands so far have left it. Nothing if its owner has deleted their account since. */
  find(id: number): OrderRow | undefined {
    return this.#changed.get(id) ?? this.#stored.get(id);
  }

  update(order: OrderRow, changes: Partial<OrderState>): OrderRow {
    const changed = { ...order, ...changes };
    this.#batch.undo.set(this.#changed, order.id, changed);
    return changed;
  }

  /** @param run Is called once the batch's new rows have their ids. */
  addRun(run: () => NewRun): void {
    this.#batch.undo.push(this.#runs, run);
  }

  async write(): Promise<void> {
    const { now, transaction } = this.#batch;
    const states = [...this.#changed.values()].map((order) => {
      const { id, status, stop_reason, is_live, shown_to_target, has_made_run, next_run, next_due_at } =
        order;
      return { id, status, stop_reason, is_live, shown_to_target, has_made_run, next_run, next_due_at };
    });
    const unused = { reason: null, missed_count: null, transaction_id: null, operation_id: null };
    const runs = this.#runs.map((run) => ({ ...unused, created_at: now, ...run() }));
    await together([
      transaction.updateRows('standing_orders', states),
      transaction.insertRows('standing_order_runs', runs),
    ]);
  }
}
