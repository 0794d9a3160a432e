import type { Selectable } from 'kysely';
import { type Actor, personIdOf } from '../../actors/actor.ts';
import { ApiError } from '../../api/errors.ts';
import type { Tables } from '../../database/tables.ts';
import { toCredits } from '../../ledger/amounts.ts';
import type { Posting } from '../../ledger/books.ts';
import { MINT } from '../../ledger/transfers.ts';
import type { Batch, BatchPart } from '../../payments/commands/batch.ts';
import { type IdempotencyKey, keyConflict, keyHashOf } from '../../payments/commands/idempotency-keys.ts';
import { LogEntries } from '../log/log-entries.ts';
import { KINDS } from './kinds.ts';
import type { MintOrder } from './mint-operation.ts';

export type OperationRow = Selectable<Tables['mint_operations']>;

/** A batch's rows of `mint_operations`. The mint is locked, so no other writer can be adding one. */
export class OperationRecords implements BatchPart {
  readonly #batch: Batch;
  readonly #keyHashes: Buffer[] = [];
  readonly #undoneIds: number[] = [];
  readonly #stored: OperationRow[] = [];
  readonly #repeated = new Set<OperationRow>();
  readonly #added: { row: OperationRow; postings: readonly Posting[] }[] = [];

  constructor(batch: Batch) {
    this.#batch = batch;
  }

  willNeed({ key, undoOf }: MintOrder): void {
    if (key) this.#keyHashes.push(keyHashOf(key));
    if (undoOf !== undefined) this.#undoneIds.push(undoOf);
  }

  async read(locking: Promise<void>): Promise<void> {
    await locking;
    const all = this.#batch.transaction.queries.selectFrom('mint_operations').selectAll();
    if (this.#keyHashes.length > 0)
      this.#stored.push(...(await all.where('key_hash', 'in', this.#keyHashes).execute()));
    if (this.#undoneIds.length > 0)
      this.#stored.push(...(await all.where('undo_of', 'in', this.#undoneIds).execute()));
  }

  /** The operation that this key has made, in this batch or earlier. */
  findFirstUse(key: IdempotencyKey | undefined): OperationRow | undefined {
    if (!key) return undefined;
    const keyHash = keyHashOf(key);
    const first = this.#rows.find(({ key_hash }) => key_hash?.equals(keyHash));
    if (first && !first.content_hash?.equals(key.contentHash)) throw keyConflict();
    if (first && this.#stored.includes(first)) this.#repeated.add(first);
    return first;
  }

  checkNotUndone(id: number): void {
    if (this.#rows.some(({ undo_of }) => undo_of === id))
      throw new ApiError(409, 'already_undone', 'This has already been undone.');
  }

  /** The row gets its id when the batch is written. */
  add(
    actor: Actor,
    order: MintOrder,
    userIds: readonly number[],
    postings: readonly Posting[],
  ): OperationRow {
    const { kind, amount, note, key, recipients } = order;
    const row: OperationRow = {
      id: 0,
      kind: KINDS[kind].transferKind,
      by_id: personIdOf(actor),
      created_at: this.#batch.now,
      amount,
      note,
      scope: recipients.scope,
      group_name: recipients.groupName,
      people_count: userIds.length,
      total: postings.reduce(
        (sum, { transfer }) => sum + (transfer.from === MINT ? 1 : -1) * transfer.amount,
        0,
      ),
      first_transfer_id: null,
      last_transfer_id: null,
      undo_of: order.undoOf ?? null,
      key_hash: key ? keyHashOf(key) : null,
      content_hash: key?.contentHash ?? null,
    };
    this.#batch.undo.push(this.#added, { row, postings });
    this.#batch.use(LogEntries).add(actor, () => ({
      action: kind,
      userId: userIds.length === 1 ? userIds[0] : undefined,
      standingOrderID: order.standingOrderId,
      operationID: row.id,
      amount: toCredits(amount),
      note,
      count: userIds.length,
      group: recipients.groupName ?? undefined,
      all: recipients.scope === 'all' || undefined,
    }));
    return row;
  }

  async insertParents(): Promise<void> {
    const rows = this.#added.map(({ row: { id: _unassigned, ...columns }, postings }) => ({
      ...columns,
      first_transfer_id: postings[0]?.id ?? null,
      last_transfer_id: postings.at(-1)?.id ?? null,
    }));
    if (rows.length === 0) return;
    const ids = await this.#batch.transaction.insertReturningIds('mint_operations', rows);
    for (const [place, { row }] of this.#added.entries()) row.id = Number(ids[place]);
  }

  /** A repeated operation is written again, so that its answer waits for the disk. `KeyUses` says why. */
  async write(): Promise<void> {
    const { queries, insertRows } = this.#batch.transaction;
    for (const { id } of this.#repeated)
      await queries.deleteFrom('mint_operations').where('id', '=', id).execute();
    await insertRows('mint_operations', [...this.#repeated]);
  }

  get #rows(): OperationRow[] {
    return [...this.#stored, ...this.#added.map(({ row }) => row)];
  }
}
