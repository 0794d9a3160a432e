import type { CreateTableBuilder, Kysely, Dialect as KyselyDialect, RawBuilder } from 'kysely';
import type { Tables } from './tables.ts';

export type Queries = Kysely<Tables>;

export type TableWithId = 'users' | 'passkeys' | 'ledger_transfers' | 'transactions';

export type Failure =
  /** A unique index refused a row. */
  | 'duplicate'
  /** Another writer was in the way and nothing was changed, so trying again is safe. */
  | 'conflict'
  /** The database is away or full. */
  | 'unavailable';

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
  kysely: KyselyDialect;
  types: ColumnTypes;
  withTableOptions(table: CreateTableBuilder<string, string>): CreateTableBuilder<string, string>;
  /** One statement for all rows. Returns their ids, in the order of the rows. */
  insertRows(queries: Queries, table: TableWithId, rows: readonly object[]): Promise<number[]>;
  /** Runs `migrate` while no other process does. */
  withMigrationLock(queries: Queries, migrate: (locked: Queries) => Promise<void>): Promise<void>;
  classify(error: Error & { code?: unknown }): Failure | undefined;
}
