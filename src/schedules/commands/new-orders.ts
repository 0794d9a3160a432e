import { sql } from 'kysely';
import { ApiError } from '../../api/errors.ts';
import { dialectOf, isAmong } from '../../database/dialect-of.ts';
import { prepared, type Slot } from '../../database/prepared.ts';
import { together } from '../../database/transaction.ts';
import type { Batch, BatchPart } from '../../payments/commands/batch.ts';
import { type IdempotencyKey, keyConflict, keyHashOf } from '../../payments/commands/idempotency-keys.ts';
import { checkStart } from '../input.ts';
import { type OrderRow, UNSIGNED } from '../rows.ts';
import type { Timetable } from '../timetable.ts';

const MAX_LIVE_ORDERS = 5000;

/** What whoever makes an order decides, beside its schedule. */
export type Terms = Pick<OrderRow, 'action' | 'actor_id' | 'target_id' | 'amount' | 'note' | 'audience'> &
  Partial<Pick<OrderRow, keyof typeof UNUSED>>;

const UNUSED = { member_id: null, recipients: null, sign_in_id: null, ...UNSIGNED };

const selectByKeys = prepared((queries, keyHashes: Slot<readonly Buffer[]>) =>
  queries
    .selectFrom('standing_orders')
    .selectAll()
    .where(dialectOf(queries).isAmong(sql`key_hash`, keyHashes, 'bytes')),
);

const selectLiveCounts = prepared((queries, ownerIds: Slot<readonly number[]>) =>
  queries
    .selectFrom('standing_orders')
    .select(({ fn }) => ['actor_id', fn.countAll<number>().as('count')])
    .where(isAmong(queries, 'actor_id', ownerIds))
    .where('is_live', '=', 1)
    .groupBy('actor_id'),
);

const atStart = (timetable: Timetable) => ({
  ...timetable.waitingFor(1),
  stop_reason: null,
  shown_to_target: 0,
  has_made_run: 0,
});

/** The standing orders that a batch makes. Their owners' accounts are locked, so no other writer can be adding one. */
export class NewOrders implements BatchPart {
  readonly #batch: Batch;
  readonly #keyHashes: Buffer[] = [];
  readonly #liveCounts = new Map<number, number>();
  #stored: OrderRow[] = [];
  readonly #repeatedIds = new Set<number>();
  readonly #added: OrderRow[] = [];

  constructor(batch: Batch) {
    this.#batch = batch;
  }

  willNeed(ownerId: number, key: IdempotencyKey | undefined): void {
    this.#batch.expectRow('standing_orders');
    this.#liveCounts.set(ownerId, 0);
    if (key) this.#keyHashes.push(keyHashOf(key));
  }

  async read(): Promise<void> {
    const { queries } = this.#batch.transaction;
    const [stored, counts] = await together([
      this.#keyHashes.length > 0 ? selectByKeys(queries, this.#keyHashes) : [],
      selectLiveCounts(queries, [...this.#liveCounts.keys()]),
    ]);
    this.#stored = stored;
    for (const { actor_id, count } of counts) this.#liveCounts.set(actor_id, count);
  }

  /** The order that this key has made, in this batch or earlier, as it was then. */
  findFirstUse(key: IdempotencyKey | undefined, timetable: Timetable): OrderRow | undefined {
    if (!key) return undefined;
    const keyHash = keyHashOf(key);
    const first = [...this.#stored, ...this.#added].find(({ key_hash }) => key_hash?.equals(keyHash));
    if (first && !first.content_hash?.equals(key.contentHash)) throw keyConflict();
    if (!first || !this.#stored.includes(first)) return first;
    this.#repeatedIds.add(first.id);
    return { ...first, ...atStart(timetable) };
  }

  /** The row gets its id when the batch is written. */
  add(terms: Terms, timetable: Timetable, key: IdempotencyKey | undefined): OrderRow {
    const { now, undo } = this.#batch;
    checkStart(timetable, now);
    const liveCount = this.#liveCounts.get(terms.actor_id) ?? 0;
    if (liveCount >= MAX_LIVE_ORDERS) {
      const message = `An account can have ${MAX_LIVE_ORDERS.toLocaleString('en')} standing orders that are active or paused. Cancel one first.`;
      throw new ApiError(409, 'too_many_standing_orders', message).withParams({ max: MAX_LIVE_ORDERS });
    }
    const row: OrderRow = {
      id: 0,
      ...UNUSED,
      ...terms,
      ...atStart(timetable),
      schedule: JSON.stringify(timetable.schedule),
      created_at: now,
      key_hash: key ? keyHashOf(key) : null,
      content_hash: key?.contentHash ?? null,
    };
    undo.set(this.#liveCounts, terms.actor_id, liveCount + 1);
    undo.push(this.#added, row);
    return row;
  }

  async insertParents(): Promise<void> {
    const rows = this.#added.map(({ id: _unassigned, ...columns }) => columns);
    const ids = await this.#batch.transaction.insertReturningIds('standing_orders', rows);
    for (const [place, row] of this.#added.entries()) row.id = Number(ids[place]);
  }

  /** A repeated key is erased and written again, so that its answer waits for the disk. `KeyUses` says why. */
  async write(): Promise<void> {
    const repeated = this.#stored.filter(({ id }) => this.#repeatedIds.has(id));
    if (repeated.length === 0) return;
    const { queries } = this.#batch.transaction;
    for (const { id, content_hash: stored } of repeated)
      for (const content_hash of [null, stored])
        await queries.updateTable('standing_orders').set({ content_hash }).where('id', '=', id).execute();
  }
}
