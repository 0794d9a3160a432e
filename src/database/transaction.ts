import type { Insertable, Selectable } from 'kysely';
import { chunksOf } from '../base/lists.ts';
import type { Dialect, Queries, TableWithId } from './dialect.ts';
import type { Tables } from './tables.ts';

// So many rows with the longest notes stay well inside MySQL's smallest default packet, 16 MiB.
const ROWS_PER_STATEMENT = 512;

type UpdatedTable =
  | 'ledger_accounts'
  | 'transactions'
  | 'standing_orders'
  | 'items'
  | 'orders'
  | 'outbound_receivers'
  | 'outbound_deliveries';

export interface DatabaseTransaction {
  queries: Queries;
  dialect: Dialect;
  /** An earlier attempt at this work waited for a lock in vain. */
  wasLockedOut: boolean;
  /**
   * Says that up to so many rows will be inserted. A pipelined transaction takes their ids now, so that it need not wait
   * for the insert. Ids that are left over are never used.
   */
  expectRows(table: TableWithId, count: number): Promise<void>;
  /** Returns the new ids, in the order of the rows. */
  insertReturningIds<T extends TableWithId>(
    table: T,
    rows: readonly Insertable<Tables[T]>[],
  ): Promise<number[]>;
  insertRows<T extends keyof Tables>(table: T, rows: readonly Insertable<Tables[T]>[]): Promise<void>;
  /** Sets the other columns of the rows that have these ids. */
  updateRows<T extends UpdatedTable>(
    table: T,
    rows: readonly ({ id: number } & Partial<Selectable<Tables[T]>>)[],
  ): Promise<void>;
}

/**
 * Waits for statements of one transaction that do not depend on each other. `Promise.all` would throw at the first
 * failure, and the other statements could then run after the rollback.
 */
export async function together<Work extends readonly unknown[] | []>(
  work: Work,
): Promise<{ [Place in keyof Work]: Awaited<Work[Place]> }> {
  await Promise.allSettled(work);
  return Promise.all(work);
}

export function transactionOn(
  queries: Queries,
  dialect: Dialect,
  { wasLockedOut = false, isPipelined = false } = {},
): DatabaseTransaction {
  const drawnIds = new Map<TableWithId, number[]>();
  async function insertRows(table: string, rows: readonly object[]): Promise<void> {
    for (const some of chunksOf(rows, ROWS_PER_STATEMENT)) await dialect.insertRows(queries, table, some);
  }
  return {
    queries,
    dialect,
    wasLockedOut,
    insertRows,
    async expectRows(table, count) {
      if (isPipelined && dialect.drawIds && count > 0)
        drawnIds.set(table, await dialect.drawIds(queries, table, count));
    },
    async insertReturningIds(table, rows) {
      const drawn = drawnIds.get(table)?.splice(0, rows.length);
      if (drawn?.length === rows.length) {
        await insertRows(
          table,
          rows.map((row, place) => ({ id: drawn[place], ...row })),
        );
        return drawn;
      }
      const ids: number[] = [];
      for (const some of chunksOf(rows, ROWS_PER_STATEMENT))
        ids.push(...(await dialect.insertReturningIds(queries, table, some)));
      return ids;
    },
    async updateRows(table, rows) {
      for (const some of chunksOf(rows, ROWS_PER_STATEMENT)) await dialect.updateRows(queries, table, some);
    },
  };
}
