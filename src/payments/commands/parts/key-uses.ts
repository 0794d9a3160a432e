import { dialectOf } from '../../../database/dialect-of.ts';
import { prepared, type Slot } from '../../../database/prepared.ts';
import type { Audience } from '../../../people/schemas.ts';
import type { ViewedRow } from '../../transactions/rows.ts';
import type { Batch, BatchPart } from '../batch.ts';
import { type IdempotencyKey, keyConflict } from '../idempotency-keys.ts';

/** What the first use of a key answered, as far as the command's own content does not say. */
interface FirstUse {
  contentHash: Buffer;
  transactionId: number;
  createdAt: number;
  amount: number;
  underOversight: number | null;
  noteHidden: number | null;
  balance: number;
  /** `null` for a key from before audiences had a ceiling. Its audience was then the one asked for. */
  audience: Audience | null;
  keyFingerprint: string | null;
}

const nameOf = (userId: number, text: string): string => `${userId}:${text}`;

const selectFirstUses = prepared((queries, keys: Slot<readonly IdempotencyKey[]>) =>
  queries
    .selectFrom('idempotency_keys')
    .innerJoin('transactions', 'id', 'transaction_id')
    .select(['user_id', 'idempotency_key', 'content_hash as contentHash', 'balance'])
    .select(['id as transactionId', 'created_at as createdAt', 'first_audience as audience'])
    .select([
      'key_fingerprint as keyFingerprint',
      'amount',
      'under_oversight as underOversight',
      'note_hidden as noteHidden',
    ])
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
    for (const row of await selectFirstUses(this.#batch.transaction.queries, this.#wanted))
      this.#stored.set(nameOf(row.user_id, row.idempotency_key.toString()), row);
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
