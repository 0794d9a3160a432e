import { nowSeconds } from '../../../src/base/time.ts';
import { openDatabase } from '../../../src/database/open.ts';

const TABLES = {
  transactions: 'transactions',
  accounts: 'ledger_accounts',
  notifications: 'notifications',
  transfers: 'ledger_transfers',
  entries: 'ledger_entries',
  operations: 'mint_operations',
  log: 'staff_log',
  standingOrders: 'standing_orders',
  runs: 'standing_order_runs',
  items: 'items',
  orders: 'orders',
};

async function reading(url: string, read) {
  const database = await openDatabase(url, { existing: true });
  return read(database.untimedQueries).finally(() => database.close());
}

export function readBooks(url: string) {
  return reading(url, async (queries) => {
    const books = {};
    for (const [name, table] of Object.entries(TABLES))
      books[name] = await queries.selectFrom(table).selectAll().execute();
    return books;
  });
}

export function readDueOrders(url: string) {
  return reading(url, (queries) =>
    queries.selectFrom('standing_orders').selectAll().where('next_due_at', '<=', nowSeconds()).execute(),
  );
}

/** Makes every waiting delivery due, as if its lease or its pause had run out. Gives how many there are. */
export function hurryDeliveries(url: string) {
  return reading(url, async (queries) => {
    const waiting = queries
      .updateTable('outbound_deliveries')
      .set({ due_at: 0 })
      .where('due_at', 'is not', null);
    return Number((await waiting.executeTakeFirst()).numUpdatedRows);
  });
}

/** For comparing rows whatever their order. */
export const sorted = (rows: unknown[][]) => rows.map((row) => row.join()).sort();
