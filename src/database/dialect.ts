import type { CreateTableBuilder, Kysely, Dialect as KyselyDialect, QueryResult, RawBuilder } from 'kysely';
import type { Failure } from './errors.ts';
import type { Tables } from './tables.ts';

export type Queries = Kysely<Tables>;

export type TableWithId = 'ledger_transfers' | 'transactions' | 'comments';

/** `prompt` work has the limits of `timeouts.ts`. `patient` work, such as a migration or an audit, has none. */
export type Pace = 'prompt' | 'patient';

export interface Connection {
  /** Resolves when it can take statements. */
  opened: Promise<unknown>;
  run(text: string, parameters?: readonly unknown[]): Promise<QueryResult<unknown>>;
  isBroken(): boolean;
  /** Abandons whatever it is doing. It never waits and never throws. */
  close(): void;
}

export interface ColumnTypes {
  /** Includes `primary key`. Ids rise and are never used twice. */
  generatedId: RawBuilder<unknown>;
  integer: RawBuilder<unknown>;
  text: RawBuilder<unknown>;
  /** Text that can be indexed. */
  shortText(maxCharacters: number): RawBuilder<unknown>;
  bytes(maxBytes: number): RawBuilder<unknown>;
}

/** Everything in which SQLite, PostgreSQL and MySQL differ. */
export interface Dialect {
  kysely: Omit<KyselyDialect, 'createDriver'>;
  /** It runs inside this process, on one connection, and cannot fall silent. */
  isEmbedded: boolean;
  connect(pace: Pace): Connection;
  /** The statements that start a transaction: a write at READ COMMITTED, or a read of one snapshot. */
  begin(kind: 'write' | 'snapshot', pace: Pace): string[];
  /** For what outlives the connections. */
  close?(): void;
  classify(error: Error & { code?: unknown }): Failure | undefined;

  types: ColumnTypes;
  withTableOptions(table: CreateTableBuilder<string, string>): CreateTableBuilder<string, string>;
  /** One statement for all rows. Returns their ids, in the order of the rows. */
  insertRows(queries: Queries, table: string, rows: readonly object[]): Promise<number[]>;
  /** The weakest exclusive lock on a row. On PostgreSQL it lets others add rows that refer to this one. */
  rowLock: 'forUpdate' | 'forNoKeyUpdate';
  /** Looks up rows by a key of several columns, given as lists of one length. It may also match other combinations. */
  mayBeAmong(columns: Record<string, Buffer[] | number[]>): RawBuilder<boolean>;
  /** `column = other`, in a form that keeps a subquery which is ordered by that column on that column's index. */
  equalsOnItsIndex(column: string, other: string): RawBuilder<boolean>;
  /** What each start does before it looks for migrations. */
  prepare?(queries: Queries): Promise<void>;
  /** Runs `migrate` while no other process does. */
  withMigrationLock(queries: Queries, migrate: (locked: Queries) => Promise<void>): Promise<void>;

  isReadOnly(queries: Queries): Promise<boolean>;
  /** A sentence for each setting that endangers the data, and that a connection cannot override. */
  findRisks(queries: Queries): Promise<string[]>;
}
