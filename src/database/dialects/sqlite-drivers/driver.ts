// The part of `node:sqlite`'s API that Tessera uses, which each driver must offer.
import type { StatementSyncInstance } from '@photostructure/sqlite';

export interface SqliteStatement extends Pick<StatementSyncInstance, 'all' | 'get' | 'run'> {
  /** Is empty if the statement gives no rows. */
  columns(): { name: string; type?: string | null }[];
  setReturnArrays(enabled: boolean): void;
}

export interface SqliteFile {
  readonly isOpen: boolean;
  readonly isTransaction: boolean;
  exec(text: string): void;
  prepare(text: string): SqliteStatement;
  close(): void;
}

/** Plain data, so that a thread can open the same file with the same copy of SQLite. */
export interface SqliteSource {
  /** Absolute, or `:memory:`. */
  path: string;
  /** The path of the host program's `better-sqlite3`. Without it, Tessera's own driver is used. */
  hostDriver?: string | undefined;
}

export interface SqliteOptions {
  /** How many milliseconds a statement waits for a lock. */
  timeout: number;
  readOnly?: boolean;
  /** A file that has been removed is not created again. */
  mustExist?: boolean;
}
