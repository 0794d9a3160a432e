import { byId } from '../../../base/lists.ts';
import { isAmong } from '../../../database/dialect-of.ts';
import { prepared, type Slot } from '../../../database/prepared.ts';
import { together } from '../../../database/transaction.ts';
import type { Notice } from '../../../notifications/notify.ts';
import { findParties } from '../../../people/persons.ts';
import type { Person } from '../../../people/schemas.ts';
import { activityOf } from '../../feeds/activity.ts';
import type { Transaction } from '../../schemas.ts';
import { toReceiptRow } from '../../signing/receipts.ts';
import {
  disclosureOf,
  otherPartyOf,
  type TransactionRow,
  toTransaction,
  type ViewedRow,
} from '../../transactions/rows.ts';
import { isDisclosed } from '../../transactions/visibility.ts';
import type { Batch, BatchPart } from '../batch.ts';
import type { SettledPayment } from '../settling.ts';
import { Notices } from './notices.ts';

const NOTICE_TYPES = {
  pending: 'request_received',
  settled: 'request_approved',
  denied: 'request_denied',
  cancelled: 'request_cancelled',
} as const;

/** A transaction as a command leaves it, and as that command's actor sees it. */
export interface Change extends ViewedRow {
  payment?: SettledPayment;
}

const selectRows = prepared((queries, ids: Slot<readonly number[]>) =>
  queries
    .selectFrom('transactions')
    .selectAll()
    .where(isAmong(queries, 'id', ids)),
);

/** A batch's payments and requests, with all that goes with each: its place in feeds, its receipt and its notification. */
export class Transactions implements BatchPart {
  readonly #batch: Batch;
  readonly #wantedIds: number[] = [];
  readonly #partyIds = new Set<number>();
  #rows = new Map<number, TransactionRow>();
  #parties = new Map<number, Person>();
  readonly #created: Change[] = [];
  readonly #updated: Change[] = [];

  constructor(batch: Batch) {
    this.#batch = batch;
  }

  willNeed(id: number): void {
    this.#wantedIds.push(id);
  }

  willNeedParties(userIds: readonly number[]): void {
    for (const id of userIds) this.#partyIds.add(id);
  }

  async read(): Promise<void> {
    const { queries } = this.#batch.transaction;
    const [parties, rows] = await together([
      findParties(queries, [...this.#partyIds]),
      this.#wantedIds.length > 0 ? selectRows(queries, this.#wantedIds) : [],
    ]);
    this.#parties = parties;
    this.#rows = byId(rows);
  }

  /** The people who were wanted. */
  get parties(): ReadonlyMap<number, Person> {
    return this.#parties;
  }

  /** A transaction that was wanted, as the commands so far have left it. */
  get(id: number): TransactionRow {
    const row = this.#rows.get(id);
    if (!row) throw new Error(`Transaction ${id} is missing or was not read.`);
    return row;
  }

  create(change: Change): Change {
    return this.#notify(this.createQuietly(change));
  }

  /** For a command that sends notifications of its own. */
  createQuietly(change: Change): Change {
    this.#batch.undo.push(this.#created, change);
    return change;
  }

  update(change: Change): Change {
    this.#batch.undo.set(this.#rows, change.row.id, change.row);
    this.#batch.undo.push(this.#updated, change);
    return this.#notify(change);
  }

  /** Keeps later commands from answering these people's requests. The caller must store that they are cancelled. */
  treatAsCancelled(userIds: readonly number[]): void {
    const people = new Set(userIds);
    for (const row of this.#rows.values())
      if (row.status === 'pending' && (people.has(row.actor_id) || people.has(row.target_id)))
        this.#batch.undo.set(this.#rows, row.id, { ...row, status: 'cancelled' });
  }

  /** For after the batch is written. */
  present(change: ViewedRow): Transaction {
    return toTransaction(change, this.#parties);
  }

  async insertParents(): Promise<void> {
    for (const { row, payment } of this.changes) row.transfer_id = payment?.posting.id ?? null;
    const rows = this.#created.map(({ row: { id: _unassigned, ...columns } }) => columns);
    const ids = await this.#batch.transaction.insertReturningIds('transactions', rows);
    for (const [place, { row }] of this.#created.entries()) row.id = Number(ids[place]);
  }

  async write(): Promise<void> {
    const { insertRows, updateRows } = this.#batch.transaction;
    const updates = this.#updated.map(({ row }) => {
      const { id, status, audience, completed_at, transfer_id, key_fingerprint, target_member_id } = row;
      return { id, status, audience, completed_at, transfer_id, key_fingerprint, target_member_id };
    });
    const receipts = this.changes.flatMap(({ row, payment }) =>
      payment?.receipt ? [toReceiptRow(row.id, payment.receipt)] : [],
    );
    const refunds = this.#created.flatMap(({ row }) =>
      row.refund_of === null ? [] : [{ transaction_id: row.id, payment_id: row.refund_of }],
    );
    await together([
      updateRows('transactions', updates),
      insertRows(
        'activity',
        this.changes.flatMap(({ row }) => activityOf(row)),
      ),
      insertRows('receipts', receipts),
      insertRows('refunds', refunds),
      insertRows(
        'disclosures',
        this.#created
          .map(({ row }) => row)
          .filter(isDisclosed)
          .map(disclosureOf),
      ),
    ]);
  }

  /** What the commands so far have created or updated. */
  get changes(): Change[] {
    return [...this.#created, ...this.#updated];
  }

  #notify(change: Change): Change {
    this.#batch.use(Notices).add(() => toNotice(change));
    return change;
  }
}

function toNotice({ row, viewerId }: Change): Notice {
  return {
    user_id: otherPartyOf(row, viewerId),
    type: row.action === 'pay' ? 'payment_received' : NOTICE_TYPES[row.status],
    actor_id: viewerId,
    transaction_id: row.id,
  };
}
