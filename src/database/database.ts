import { setTimeout as sleep } from 'node:timers/promises';
import { type Insertable, Kysely, type RawBuilder, sql } from 'kysely';
import type { Dialect, Failure, Queries, TableWithId } from './dialect.ts';
import type { Tables } from './tables.ts';

const PATIENCE_MS = 4000;
const MAX_PAUSE_MS = 50;

export interface DatabaseTransaction {
  queries: Queries;
  /** Returns the new ids, in the order of the rows. */
  insertRows<T extends TableWithId>(table: T, rows: readonly Insertable<Tables[T]>[]): Promise<number[]>;
  insertRow<T extends TableWithId>(table: T, row: Insertable<Tables[T]>): Promise<number>;
}

export class Database {
  /** For reads, and for single writes within `retrying`. Inside `transaction`, use the transaction's own. */
  readonly queries: Queries;
  readonly dialect: Dialect;

  constructor(dialect: Dialect) {
    this.dialect = dialect;
    this.queries = new Kysely<Tables>({ dialect: dialect.kysely });
  }

  /**
   * Resolves after the commit. Each statement sees what others have committed, so lock a row before
   * relying on it. `work` runs again if it loses a race, so it must change nothing but the database.
   */
  transaction<T>(work: (transaction: DatabaseTransaction) => Promise<T>): Promise<T> {
    return this.retrying(() =>
      this.queries
        .transaction()
        .setIsolationLevel('read committed')
        .execute((queries) => work(this.#transactionOn(queries))),
    );
  }

  /** Repeats a write for as long as another writer is in its way, up to a limit. */
  async retrying<T>(write: () => Promise<T>, patienceMs = PATIENCE_MS): Promise<T> {
    const deadline = performance.now() + patienceMs;
    for (let attempt = 1; ; attempt++) {
      try {
        return await write();
      } catch (error) {
        if (this.classify(error) !== 'conflict' || performance.now() > deadline) throw error;
        await sleep(Math.random() * Math.min(2 ** attempt, MAX_PAUSE_MS));
      }
    }
  }

  /** Reads one moment's data, whatever is written meanwhile. */
  snapshot<T>(read: (queries: Queries) => Promise<T>): Promise<T> {
    return this.queries
      .transaction()
      .setIsolationLevel('repeatable read')
      .setAccessMode('read only')
      .execute(read);
  }

  classify(error: unknown): Failure | undefined {
    return error instanceof Error ? this.dialect.classify(error) : undefined;
  }

  close(): Promise<void> {
    return this.queries.destroy();
  }

  #transactionOn(queries: Queries): DatabaseTransaction {
    const insertRows: DatabaseTransaction['insertRows'] = async (table, rows) =>
      rows.length === 0 ? [] : this.dialect.insertRows(queries, table, rows);
    return {
      queries,
      insertRows,
      insertRow: async (table, row) => Number((await insertRows(table, [row]))[0]),
    };
  }
}

/** A value for `set` that differs by row, so that one UPDATE can change many. */
export function valuePerRow<Row extends { id: number }, Column extends keyof Row & string>(
  rows: readonly Row[],
  column: Column,
): RawBuilder<Row[Column]> {
  const cases = rows.map((row) => sql`when ${row.id} then ${row[column]}`);
  return sql`case id ${sql.join(cases, sql` `)} else ${sql.ref(column)} end`;
}
