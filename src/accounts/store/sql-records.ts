// Collections as tables and fields as columns, both in snake_case.
import {
  type Compilable,
  type Expression,
  expressionBuilder,
  type Kysely,
  type QueryResult,
  type SqlBool,
} from 'kysely';
import type { Dialect, Queries, ValueKind } from '../../database/dialect.ts';
import { failureOf } from '../../database/errors.ts';
import { Slot, Statements } from '../../database/prepared.ts';
import { COLLECTIONS, type Collection, type Collections, type UserRecord } from './records.ts';
import { BINARY, fromStored, type Row, toColumn, toRecord, toRow, toStored } from './sql-columns.ts';
import {
  type Condition,
  DuplicateRecordError,
  type NewRecord,
  type Page,
  type Records,
  type Where,
} from './store.ts';

export type AnyTables = Record<string, Row>;

interface Test {
  column: string;
  operator: '=' | '>' | '<' | 'in';
  /** Of a list's items. */
  kind: ValueKind;
  value: unknown;
}

const eb = expressionBuilder<AnyTables, string>();

const MORE = Slot.at(0);
const statements = new Statements();

export class SqlRecords implements Records {
  readonly #queries: Queries;
  readonly #dialect: Dialect;
  readonly #prefix: string;

  constructor({ queries, dialect }: { queries: Queries; dialect: Dialect }, prefix = '') {
    this.#queries = queries;
    this.#dialect = dialect;
    this.#prefix = prefix;
  }

  async find<C extends Collection>(collection: C, where: Where<C>, page?: Page): Promise<Collections[C][]> {
    const direction = page?.newestFirst ? 'desc' : 'asc';
    const { rows } = await this.#run(
      `find ${direction} ${!page}`,
      collection,
      where,
      page,
      (queries, table, filter) => {
        let query = queries.selectFrom(table).selectAll().where(filter);
        if (COLLECTIONS[collection].key === 'id') query = query.orderBy('id', direction);
        const paging = MORE as Slot<Page>;
        return page
          ? query.limit(paging.map(({ limit }) => limit)).offset(paging.map(({ skip }) => skip ?? 0))
          : query;
      },
    );
    return rows.map((row) => toRecord<C>(row));
  }

  async insert<C extends Collection>(collection: C, record: NewRecord<C>): Promise<number> {
    return Number((await this.insertEach(collection, [record]))[0]);
  }

  /** As `insertMany`, and gives what `insert` would give for each. */
  async insertEach<C extends Collection>(collection: C, records: readonly NewRecord<C>[]): Promise<number[]> {
    try {
      if (COLLECTIONS[collection].key === 'id')
        return await this.#dialect.insertReturningIds(
          this.#queries,
          this.#tableOf(collection),
          records.map(toRow),
        );
      await this.insertMany(collection, records);
      return records.map(() => 0);
    } catch (cause) {
      throw translateDuplicate(cause, collection);
    }
  }

  async update<C extends Collection>(
    collection: C,
    where: Where<C>,
    changes: Partial<NewRecord<C>>,
  ): Promise<number> {
    const row = toRow(changes);
    const columns = Object.keys(row);
    const { numAffectedRows } = await this.#run(
      `update ${columns}`,
      collection,
      where,
      row,
      (queries, table, filter) => {
        const slots = columns.map((column) => [column, (MORE as Slot<Row>).map((values) => values[column])]);
        return queries.updateTable(table).set(Object.fromEntries(slots)).where(filter);
      },
    ).catch((cause) => Promise.reject(translateDuplicate(cause, collection)));
    return Number(numAffectedRows);
  }

  async delete<C extends Collection>(collection: C, where: Where<C>): Promise<number> {
    const keys = listedKeysIn(collection, where);
    if (keys && this.#dialect.deleteByKeys)
      return this.#dialect.deleteByKeys(this.#queries, this.#tableOf(collection), keys.column, keys.values);
    const { numAffectedRows } = await this.#run(
      'delete',
      collection,
      where,
      undefined,
      (queries, table, filter) => queries.deleteFrom(table).where(filter),
    );
    return Number(numAffectedRows);
  }

  async lockUser(id: number): Promise<UserRecord | undefined> {
    const {
      rows: [row],
    } = await this.#run('lock', 'users', { id }, undefined, (queries, table, filter) =>
      queries.selectFrom(table).selectAll().where(filter)[this.#dialect.rowLock](),
    );
    return row && toRecord<'users'>(row);
  }

  /** Waits for nothing, and leaves out those that are held. */
  async lockFreeUsers(oneOf: readonly number[]): Promise<UserRecord[]> {
    const { rows } = await this.#run(
      'lock free',
      'users',
      { id: { oneOf } },
      undefined,
      (queries, table, filter) =>
        queries.selectFrom(table).selectAll().where(filter)[this.#dialect.rowLock]().skipLocked(),
    );
    return rows.map((row) => toRecord<'users'>(row));
  }

  /** Those of these users who have more than `count` records in the collection. */
  async findUsersWithOver(
    count: number,
    collection: Collection,
    oneOf: readonly number[],
  ): Promise<number[]> {
    const { rows } = await this.#run(
      'over',
      collection,
      { userId: { oneOf } },
      count,
      (queries, table, filter) =>
        queries
          .selectFrom(table)
          .select('user_id')
          .where(filter)
          .groupBy('user_id')
          .having(eb.fn.countAll(), '>', MORE as Slot<number>),
    );
    return rows.map(({ user_id }) => Number(user_id));
  }

  /** Gives the ids that it has locked. With `skipLocked` it waits for nothing, and leaves out those that are held. */
  async lockUsers(oneOf: readonly number[], skipLocked: boolean): Promise<number[]> {
    const { rows } = await this.#run(
      `lock ids ${skipLocked}`,
      'users',
      { id: { oneOf } },
      undefined,
      (queries, table, filter) => {
        const locking = queries
          .selectFrom(table)
          .select('id')
          .where(filter)
          .orderBy('id')
          [this.#dialect.rowLock]();
        return skipLocked ? locking.skipLocked() : locking;
      },
    );
    return rows.map(({ id }) => Number(id));
  }

  /** In one statement, so there must be at least one, and all with the same fields. */
  async insertMany<C extends Collection>(collection: C, records: readonly NewRecord<C>[]): Promise<void> {
    await this.#dialect.insertRows(this.#queries, this.#tableOf(collection), records.map(toRow));
  }

  /** As `insertMany`. It sets the other fields of the records that have these ids. */
  async updateMany<C extends Collection>(
    collection: C,
    changes: readonly ({ id: number } & Partial<Collections[C]>)[],
  ): Promise<void> {
    const rows = changes.map((change) => ({ ...toRow(change), id: change.id }));
    await this.#dialect.updateRows(this.#queries, this.#tableOf(collection), rows);
  }

  /** @param sparing Passes over this many of those that expire last. */
  async findKeys<C extends Collection>(
    collection: C,
    where: Where<C>,
    limit: number,
    sparing = 0,
  ): Promise<unknown[]> {
    const { key } = COLLECTIONS[collection];
    const { rows } = await this.#run(
      `keys ${limit} ${sparing}`,
      collection,
      where,
      undefined,
      (queries, table, filter) => {
        const query = queries.selectFrom(table).select(toColumn(key)).where(filter).limit(limit);
        return sparing > 0 ? query.orderBy('expires_at', 'desc').offset(sparing) : query;
      },
    );
    return rows.map((row) => fromStored(key, row[toColumn(key)]));
  }

  /**
   * @param action Names all that `build` depends on, beside the table and the filter.
   * @param more The value of the slot `MORE`.
   */
  #run<Result>(
    action: string,
    collection: Collection,
    where: object,
    more: unknown,
    build: (queries: Kysely<AnyTables>, table: string, filter: Expression<SqlBool>) => Compilable<Result>,
  ): Promise<QueryResult<Result>> {
    const table = this.#tableOf(collection);
    const tests = Object.entries(where).map(([field, condition]) => toTest(field, condition));
    const shape = `${action} ${table} ${tests.map(({ column, operator, kind }) => column + operator + kind)}`;
    const buildOnce = () =>
      build(this.#queries as unknown as Kysely<AnyTables>, table, this.#toFilter(tests));
    return statements.run(this.#queries, shape, buildOnce, [more, ...tests.map(({ value }) => value)]);
  }

  #toFilter(tests: Test[]): Expression<SqlBool> {
    return eb.and(
      tests.map(({ column, operator, kind }, place) =>
        operator === 'in'
          ? this.#dialect.isAmong(eb.ref(column), Slot.at(1 + place), kind)
          : eb(column, operator, Slot.at(1 + place)),
      ),
    );
  }

  #tableOf(collection: Collection): string {
    return this.#prefix + toColumn(collection);
  }
}

function toTest(field: string, condition: Condition<string | number>): Test {
  const test = (operator: Test['operator'], value: unknown, kind: ValueKind = 'integer'): Test => ({
    column: toColumn(field),
    operator,
    kind,
    value,
  });
  if (typeof condition !== 'object') return test('=', toStored(field, condition));
  if ('above' in condition) return test('>', condition.above);
  if ('below' in condition) return test('<', condition.below);
  const kind = BINARY.has(field) ? 'bytes' : typeof condition.oneOf[0] === 'string' ? 'text' : 'integer';
  return test(
    'in',
    condition.oneOf.map((value) => toStored(field, value)),
    kind,
  );
}

/** Gives `undefined` unless the filter is nothing but a list of several primary keys, which are bytes. */
function listedKeysIn(
  collection: Collection,
  where: object,
): { column: string; values: Buffer[] } | undefined {
  const [only, ...others] = Object.entries(where).map(([field, condition]) => toTest(field, condition));
  if (only?.kind !== 'bytes' || only.column !== toColumn(COLLECTIONS[collection].key)) return undefined;
  const values = only.value as Buffer[];
  return others.length === 0 && values.length > 1 ? { column: only.column, values } : undefined;
}

function translateDuplicate(cause: unknown, collection: Collection): unknown {
  return failureOf(cause) === 'duplicate'
    ? new DuplicateRecordError(`A unique value is already in ${collection}.`, { cause })
    : cause;
}
