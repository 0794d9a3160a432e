import type {
  CreateTableBuilder,
  Expression,
  Kysely,
  Dialect as KyselyDialect,
  QueryResult,
  RawBuilder,
  SqlBool,
} from 'kysely';
import type { Failure } from './errors.ts';
import type { Slot } from './prepared.ts';
import type { Tables } from './tables.ts';

export type Queries = Kysely<Tables>;

export type TableWithId =
  | 'ledger_transfers'
  | 'transactions'
  | 'comments'
  | 'mint_operations'
  | 'member_groups'
  | 'reports'
  | 'invites'
  | 'standing_orders'
  | 'studies'
  | 'study_participants'
  | 'items'
  | 'notifications'
  | 'outbound_receivers';

/** One or more, all with the same columns. */
export type Rows = readonly object[];

type Pair = readonly [Buffer | number, number];

export type ValueKind = 'integer' | 'text' | 'bytes';

/** A stretch of some people's rows in the `activity` table. */
export interface ActivityWindow {
  userIds: readonly number[];
  /** Transfer ids. Both are exclusive. */
  above: number;
  below: number;
  /** How many transfers are wanted. */
  limit: number;
}

/** A `request` has the time limits of `timeouts.ts`. `maintenance`, such as a migration or an audit, has none. */
export type Workload = 'request' | 'maintenance';

export interface Connection {
  /** Resolves when it can take statements. */
  opened: Promise<unknown>;
  /** @param isFrequent Lets the database keep the statement prepared. There are few such texts, so it can keep them all. */
  run(text: string, parameters?: readonly unknown[], isFrequent?: boolean): Promise<QueryResult<unknown>>;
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

/** For backups and imports. */
export interface BulkStatements {
  /** The highest id that the table has given out, or 0. */
  readLastId(queries: Queries, table: string): Promise<number>;
  /** It can only raise the id, and must not run within a transaction. */
  setLastId(queries: Queries, table: string, id: number): Promise<void>;
  /** Within a transaction. Each table must come after those that it refers to. */
  empty(queries: Queries, tables: readonly string[]): Promise<void>;
  /** Tells the planner of rows that this transaction has loaded. */
  refreshStatistics(queries: Queries, tables: readonly string[]): Promise<void>;
}

/** Everything in which SQLite, PostgreSQL and MySQL differ. */
export interface Dialect {
  kysely: Omit<KyselyDialect, 'createDriver'>;
  /** It runs inside this process, on one connection, and cannot fall silent. */
  isEmbedded: boolean;
  /** Statements can be sent without waiting for those before them. After one fails, its transaction runs no other. */
  canPipeline?: boolean;
  connect(workload: Workload): Connection;
  /** For an embedded database that can have one: a further connection, which only reads and blocks nothing. */
  connectReader?(): Connection;
  /** The statements that start a transaction: a write at READ COMMITTED, or a read of one snapshot. */
  begin(kind: 'write' | 'snapshot', workload: Workload): string[];
  /** Frees what outlives the connections, such as SQLite's file. */
  close?(): Promise<void>;
  classify(error: Error & { code?: unknown }): Failure | undefined;

  types: ColumnTypes;
  hasPartialIndexes: boolean;
  /** An index's name is unique only within its table, so dropping one names both. */
  namesIndexesByTable: boolean;
  /** @param isClustered Store the rows in the index of their primary key, where that is a choice. */
  withTableOptions(
    table: CreateTableBuilder<string, string>,
    isClustered?: boolean,
  ): CreateTableBuilder<string, string>;
  /** Returns their ids, in the order of the rows. Writing several rows is atomic only within a transaction, here and below. */
  insertReturningIds(queries: Queries, table: string, rows: Rows): Promise<number[]>;
  insertRows(queries: Queries, table: string, rows: Rows): Promise<unknown>;
  /** Takes ids for rows that are yet to be inserted, in rising order, or none if it may not. Only a dialect that can pipeline needs it. */
  drawIds?(queries: Queries, table: string, count: number): Promise<number[]>;
  /** Sets the other columns of the rows that have these ids. */
  updateRows(queries: Queries, table: string, rows: readonly { id: number }[]): Promise<unknown>;
  /** The list may be empty. */
  isAmong(value: Expression<unknown>, list: Slot<readonly unknown[]>, kind: ValueKind): Expression<SqlBool>;
  /** Looks up rows by a key of two columns, of which the second is an integer. The list must not be empty. */
  isPairAmong(
    columns: [string, string],
    pairs: Slot<readonly Pair[]>,
    firstKind: 'integer' | 'bytes',
  ): Expression<SqlBool>;
  /**
   * A subquery for the id of a person's newest shared transfer. A database that can do so cheaply passes over those that
   * are not below `below`.
   */
  newestSharedTransfer(userId: Expression<unknown>, below: Slot<number>): Expression<number | null>;
  /**
   * A query for the window's newest shared rows. Each database has its own way to read only the end of each person's
   * rows, however long their history is.
   */
  newestSharedActivity(window: Slot<ActivityWindow>): RawBuilder<Tables['activity']>;
  /** The weakest lock that keeps others from deleting a row. */
  deletionLock: 'forUpdate' | 'forKeyShare';
  /** The weakest exclusive lock on a row. On PostgreSQL it lets others add rows that refer to this one. */
  rowLock: 'forUpdate' | 'forNoKeyUpdate';
  /** `column = other`, in a form that keeps a subquery which is ordered by that column on that column's index. */
  equalsOnItsIndex(column: string, other: Expression<number>): RawBuilder<boolean>;
  /** For a planner whose statistics can be stale enough to read a whole table in place of this index. */
  forceIndex?(table: string, index: string): RawBuilder<unknown>;
  /**
   * For a database that would read a small table whole to delete a list of primary keys, and wait for every row that
   * someone holds. Gives how many rows it has deleted.
   */
  deleteByKeys?(queries: Queries, table: string, column: string, keys: readonly Buffer[]): Promise<number>;
  bulk: BulkStatements;
  /** The tables and views whose names a new table cannot have. */
  listTables(queries: Queries): Promise<string[]>;
  /** For a database whose own introspection, which reads every table, is slow. */
  listColumns?(queries: Queries, table: string): Promise<string[]>;
  /** Runs at each start, before the migrations. */
  prepare?(queries: Queries): Promise<void>;
  /** Runs `migrate` while no other process does. */
  withMigrationLock(queries: Queries, migrate: (locked: Queries) => Promise<void>): Promise<void>;

  /** The time on the database's machine. An embedded database has no clock of its own. */
  readClockMs?(queries: Queries): Promise<number>;
  isReadOnly(queries: Queries): Promise<boolean>;
  /** A sentence for each setting that endangers the data, and that a connection cannot override. */
  findRisks(queries: Queries): Promise<string[]>;
}
