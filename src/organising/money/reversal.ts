import type { Actor } from '../../actors/actor.ts';
import { ApiError } from '../../api/errors.ts';
import { isOpen } from '../../ledger/accounts.ts';
import { ANY_DEBT } from '../../ledger/transfers.ts';
import type { Batch } from '../../payments/commands/batch.ts';
import type { Command } from '../../payments/commands/command.ts';
import type { IdempotencyKey } from '../../payments/commands/idempotency-keys.ts';
import { KeyUses } from '../../payments/commands/parts/key-uses.ts';
import { Notices } from '../../payments/commands/parts/notices.ts';
import { Refunds } from '../../payments/commands/parts/refunds.ts';
import { type Change, Transactions } from '../../payments/commands/parts/transactions.ts';
import type { Transaction } from '../../payments/schemas.ts';
import {
  HIDDEN_NOTE,
  newRow,
  payerAndPayeeOf,
  type TransactionRow,
} from '../../payments/transactions/rows.ts';
import type { Parties } from '../../payments/transactions/visibility.ts';
import { LogEntries } from '../log/log-entries.ts';
import { forStaff } from '../oversight/disclosed.ts';

/** Pays back what is left of a payment, in its payee's place. It may overdraw, and no block or daily limit stops it. */
export class Reversal implements Command<Transaction> {
  readonly actor: Actor;
  readonly permission = 'mint';
  readonly accountIds: number[];
  readonly #originalId: number;
  readonly #note: string;
  readonly #key: IdempotencyKey | undefined;

  /** @param original The organiser must be allowed to see it. */
  constructor(actor: Actor, original: Parties & { id: number }, note: string, key?: IdempotencyKey) {
    this.actor = actor;
    this.accountIds = [actor.accountId, original.actor_id, original.target_id];
    this.#originalId = original.id;
    this.#note = note;
    this.#key = key;
  }

  prepare(batch: Batch): void {
    batch.use(Transactions).willNeedParties(this.accountIds);
    batch.use(Transactions).willNeed(this.#originalId);
    batch.use(KeyUses).willNeed(this.#key);
  }

  decide(batch: Batch): () => Transaction {
    const transactions = batch.use(Transactions);
    const original = transactions.get(this.#originalId);
    const change = batch.use(KeyUses).once(
      this.#key,
      () => this.#reverse(batch, original),
      ({ row, balance }) => ({
        row: {
          ...this.#rowFor(original, row.amount, row.created_at),
          id: row.id,
          ...(row.note_hidden && HIDDEN_NOTE),
        },
        viewerId: this.actor.accountId,
        balance,
      }),
    );
    return () => forStaff(transactions.present(change), change.row, this.actor);
  }

  #reverse(batch: Batch, original: TransactionRow): Change {
    const { books, now } = batch;
    const byId = this.actor.accountId;
    const amount = batch.use(Refunds).take(original);
    const row = this.#rowFor(original, amount, now);
    const [from, to] = payerAndPayeeOf(row);
    if (!isOpen(books.find(from)) || !isOpen(books.find(to)))
      throw new ApiError(
        404,
        'user_not_found',
        'One of its two people has left. Grant to or charge the other instead.',
      ).withParams({ reason: 'party_left' });
    const posting = books.post({ kind: 'payment', from, to, amount, byId, floor: ANY_DEBT }, now);
    if (typeof posting === 'string')
      throw new ApiError(
        409,
        'supply_exhausted',
        'A balance would pass its limit, so no money was moved.',
      ).withParams({ reason: 'balance' });

    for (const user_id of [from, to].filter((id) => id !== byId))
      batch
        .use(Notices)
        .add(() => ({ user_id, type: 'payment_reversed', actor_id: byId, transaction_id: row.id }));
    // Without the amount, which the organisers may not be allowed to see.
    batch
      .use(LogEntries)
      .add(this.actor, () => ({ action: 'payment_reversed', userId: from, transactionID: original.id }));
    const payment = { posting, receipt: undefined, keyFingerprint: null };
    return batch
      .use(Transactions)
      .createQuietly({ row, viewerId: byId, balance: books.get(byId).balance, payment });
  }

  /** Staff see its amount exactly if they see the original's. */
  #rowFor(original: TransactionRow, amount: number, createdAt: number): TransactionRow {
    const [target_id, actor_id] = payerAndPayeeOf(original);
    const { id: refund_of, under_oversight, reported_by } = original;
    return {
      ...newRow(
        { actor_id, target_id, action: 'pay', amount, note: this.#note, audience: 'private' },
        createdAt,
        null,
      ),
      refund_of,
      by_id: this.actor.accountId,
      under_oversight,
      reported_by,
    };
  }
}
