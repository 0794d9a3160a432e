// Collections as tables and fields as columns, both in snake_case.
import { type Expression, expressionBuilder, type Kysely, type SqlBool } from 'kysely';
import type { Dialect, Queries } from '../../database/dialect.ts';
import { failureOf } from '../../database/errors.ts';
import { COLLECTIONS, type Collection, type Collections, type UserRecord } from './records.ts';
import {
  type Condition,
  DuplicateRecordError,
  type NewRecord,
  type Page,
  type Records,
  type Where,
} from './store.ts';

type Row = Record<string, unknown>;
export type AnyTables = Record<string, Row>;

// Stored as bytes, so that no collation can take two of them for the same.
const BINARY = new Set([
  'handle',
  'userHandle',
  'credentialId',
  'keyId',
  'publicKey',
  'lookupHash',
  'tokenHash',
  'codeHash',
]);
const FLAGS = new Set(['backupEligible', 'backedUp', 'userVerified']);

const eb = expressionBuilder<AnyTables, string>();

export class SqlRecords implements Records {
  readonly #queries: Kysely<AnyTables>;
  readonly #dialect: Dialect;
  readonly #prefix: string;

  constructor({ queries, dialect }: { queries: Queries; dialect: Dialect }, prefix = '') {
    this.#queries = queries as unknown as Kysely<AnyTables>;
    this.#dialect = dialect;
    this.#prefix = prefix;
  }

  async find<C extends Collection>(collection: C, where: Where<C>, page?: Page): Promise<Collections[C][]> {
    let query = this.#select(collection, where).selectAll();
    if (COLLECTIONS[collection].key === 'id') query = query.orderBy('id', page?.newestFirst ? 'desc' : 'asc');
    if (page) query = query.limit(page.limit).offset(page.skip ?? 0);
    return (await query.execute()).map((row) => toRecord<C>(row));
  }

  async insert<C extends Collection>(collection: C, record: NewRecord<C>): Promise<number> {
    const [table, row] = [this.#tableOf(collection), toRow(record)];
    try {
      if (COLLECTIONS[collection].key === 'id')
        return Number((await this.#dialect.insertRows(this.#queries as unknown as Queries, table, [row]))[0]);
      await this.#queries.insertInto(table).values(row).execute();
      return 0;
    } catch (cause) {
      if (failureOf(cause) !== 'duplicate') throw cause;
      throw new DuplicateRecordError(`A unique value is already in ${collection}.`, { cause });
    }
  }

  async update<C extends Collection>(
    collection: C,
    where: Where<C>,
    changes: Partial<NewRecord<C>>,
  ): Promise<number> {
    const update = this.#queries.updateTable(this.#tableOf(collection)).set(toRow(changes));
    return Number((await update.where(toFilter(where)).executeTakeFirst()).numUpdatedRows);
  }

  async delete<C extends Collection>(collection: C, where: Where<C>): Promise<number> {
    const deletion = this.#queries.deleteFrom(this.#tableOf(collection)).where(toFilter(where));
    return Number((await deletion.executeTakeFirst()).numDeletedRows);
  }

  async lockUser(id: number): Promise<UserRecord | undefined> {
    const row = await this.#select('users', { id }).selectAll()[this.#dialect.rowLock]().executeTakeFirst();
    return row && toRecord<'users'>(row);
  }

  /** @param sparing Passes over this many of those that expire last. */
  async findKeys<C extends Collection>(
    collection: C,
    where: Where<C>,
    limit: number,
    sparing = 0,
  ): Promise<unknown[]> {
    const { key } = COLLECTIONS[collection];
    let query = this.#select(collection, where).select(toColumn(key)).limit(limit);
    if (sparing > 0) query = query.orderBy('expires_at', 'desc').offset(sparing);
    return (await query.execute()).map((row) => fromStored(key, row[toColumn(key)]));
  }

  #select<C extends Collection>(collection: C, where: Where<C>) {
    return this.#queries.selectFrom(this.#tableOf(collection)).where(toFilter(where));
  }

  #tableOf(collection: Collection): string {
    return this.#prefix + toColumn(collection);
  }
}

function toFilter(where: object): Expression<SqlBool> {
  return eb.and(
    Object.entries(where).map(([field, condition]: [string, Condition<string | number>]) => {
      const column = toColumn(field);
      if (typeof condition !== 'object') return eb(column, '=', toStored(field, condition));
      if ('above' in condition) return eb(column, '>', condition.above);
      if ('below' in condition) return eb(column, '<', condition.below);
      return eb(
        column,
        'in',
        condition.oneOf.map((value) => toStored(field, value)),
      );
    }),
  );
}

function toRow(record: object): Row {
  return Object.fromEntries(
    Object.entries(record).map(([field, value]) => [toColumn(field), toStored(field, value)]),
  );
}

function toRecord<C extends Collection>(row: Row): Collections[C] {
  const record: Row = {};
  for (const [column, value] of Object.entries(row)) {
    const field = toField(column);
    record[field] = fromStored(field, value);
  }
  return record as unknown as Collections[C];
}

function toStored(field: string, value: unknown): unknown {
  if (typeof value === 'string' && BINARY.has(field)) return Buffer.from(value, 'base64url');
  if (typeof value === 'boolean') return Number(value);
  return Array.isArray(value) ? JSON.stringify(value) : value;
}

function fromStored(field: string, value: unknown): unknown {
  if (value === null) return null;
  if (BINARY.has(field)) return (value as Buffer).toString('base64url');
  if (FLAGS.has(field)) return value === 1;
  return field === 'transports' ? JSON.parse(String(value)) : value;
}

function toColumn(field: string): string {
  return field.replace(/[A-Z]/g, (letter) => `_${letter.toLowerCase()}`);
}

function toField(column: string): string {
  return column.replace(/_(.)/g, (_match, letter: string) => letter.toUpperCase());
}
