import type { Dialect } from '../dialect.ts';

export const POOL_SIZE = 10;
export const CONNECT_TIMEOUT_MS = 4000;

const NETWORK_ERROR_CODES: readonly unknown[] = [
  'ECONNREFUSED',
  'ECONNRESET',
  'EPIPE',
  'ETIMEDOUT',
  'EHOSTUNREACH',
  'ENETUNREACH',
  'ENOTFOUND',
  'EAI_AGAIN',
];

export function isNetworkError({ code }: { code?: unknown }): boolean {
  return NETWORK_ERROR_CODES.includes(code);
}

// RETURNING promises no order, but ids are handed out in the order of the rows.
export const insertWithReturning: Dialect['insertRows'] = async (queries, table, rows) => {
  const inserted = await queries
    .insertInto(table)
    .values(rows as never)
    .returning('id')
    .execute();
  return inserted.map(({ id }) => id).sort((left, right) => left - right);
};
