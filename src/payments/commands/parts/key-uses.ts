import { dialectOf } from '../../../database/dialect-of.ts';
import { prepared, type Slot } from '../../../database/prepared.ts';
import type { Audience } from '../../../people/schemas.ts';
import { newRow, type TransactionRow, type ViewedRow } from '../../transactions/rows.ts';
import type { Batch, BatchPart } from '../batch.ts';
import { type IdempotencyKey, keyConflict } from '../idempotency-keys.ts';

/** What the first use of a key answered. */
interface FirstUse {
  contentHash: Buffer;
  /** Its transaction as it is now. */
  row: TransactionRow;
  balance: number;
  /** `null` for a key from before audiences had a ceiling. Its audience was then the one asked for. */
  audience: Audience | null;
}

/** The transaction that a key created, as its first answer showed it. Only a note that staff have hidden stays hidden. */
export function asFirstCreated(
  { row, balance, audience }: FirstUse,
  askedAudience = row.audience,
): ViewedRow {
  // A request was made unsigned, whoever has signed its approval since.
  const signedBy = row.action === 'pay' ? row.key_fingerprint : null;
  const { id, under_oversight, note_hidden, actor_member_id, refund_of, item_id } = row;
  const created = newRow({ ...row, audience: audience ?? askedAudience }, row.created_at, signedBy);
  return {
    row: { ...created, id, under_oversight, note_hidden, actor_member_id, refund_of, item_id },
    viewerId: row.actor_id,
    balance,
  };
}

const nameOf = (userId: number, text: string): string => `${userId}:${text}`;

const selectFirstUses = prepared((queries, keys: Slot<readonly IdempotencyKey[]>) =>
  queries
    .selectFrom('idempotency_keys')
    .innerJoin('transactions', 'id', 'transaction_id')
    .selectAll('transactions')
    .select(['user_id', 'idempotency_key', 'content_hash', 'balance', 'first_audience'])
    .where(
      dialectOf(queries).isPairAmong(
        ['idempotency_key', 'user_id'],
        keys.map((all) => all.map(({ text, userId }) => [Buffer.from(text), userId] as const)),
        'bytes',
      ),
    ),
);

/** A batch's idempotency keys. Their owners' accounts are locked, so no other writer can be adding one of them. */
export class KeyUses implements BatchPart {
  readonly #batch: Batch;
  readonly #wanted: IdempotencyKey[] = [];
  readonly #stored = new Map<string, FirstUse>();
  readonly #used = new Map<string, { key: IdempotencyKey; result: ViewedRow }>();

  constructor(batch: Batch) {
    this.#batch = batch;
  }

  willNeed(key: IdempotencyKey | undefined): void {
    if (key) this.#wanted.push(key);
  }

  async read(): Promise<void> {
    if (this.#wanted.length === 0) return;
    const uses = await selectFirstUses(this.#batch.transaction.queries, this.#wanted);
    for (const { user_id, idempotency_key, content_hash, balance, first_audience, ...row } of uses) {
      const first = { contentHash: content_hash, row, balance, audience: first_audience };
      this.#stored.set(nameOf(user_id, idempotency_key.toString()), first);
    }
  }

  /** Runs `act` unless the key has been used, in this batch or earlier. `recall` makes an earlier result again. */
  once(
    key: IdempotencyKey | undefined,
    act: () => ViewedRow,
    recall: (first: FirstUse) => ViewedRow,
  ): ViewedRow {
    if (!key) return act();
    const name = nameOf(key.userId, key.text);
    const [stored, used] = [this.#stored.get(name), this.#used.get(name)];
    if ((stored ?? used?.key)?.contentHash.equals(key.contentHash) === false) throw keyConflict();
    if (used) return used.result;
    const result = stored ? recall(stored) : act();
    this.#batch.undo.set(this.#used, name, { key, result });
    return result;
  }

  async write(): Promise<void> {
    const { queries, insertRows } = this.#batch.transaction;
    const rows = [...this.#used.values()].map(({ key, result: { row, balance } }) => ({
      user_id: key.userId,
      idempotency_key: Buffer.from(key.text),
      content_hash: key.contentHash,
      transaction_id: row.id,
      balance,
      first_audience: row.audience,
    }));
    // InnoDB shows a commit to others a moment before it is on disk, and a transaction that changes nothing does not
    // wait for the disk. So a repeated key is written again, which makes its answer wait for the first commit too.
    const repeated = [...this.#used].flatMap(([name, { key }]) => (this.#stored.has(name) ? [key] : []));
    if (repeated.length > 0)
      await queries
        .deleteFrom('idempotency_keys')
        .where((eb) =>
          eb.or(
            repeated.map(({ text, userId }) =>
              eb.and({ idempotency_key: Buffer.from(text), user_id: userId }),
            ),
          ),
        )
        .execute();
    await insertRows('idempotency_keys', rows);
  }
}
