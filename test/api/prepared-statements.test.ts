// Frequent statements take short cuts that differ by database, and must give what plain ones do.
import { sql } from 'kysely';
import { expect, test, vi } from 'vitest';
import { isAmong } from '../../src/database/dialect-of.ts';
import { openDatabase } from '../../src/database/open.ts';
import { PooledConnection } from '../../src/database/pooled-connection.ts';
import { prepared } from '../../src/database/prepared.ts';
import { atEnd } from '../support/scratch.ts';
import { newDatabaseUrl } from '../support/site.ts';
import { isPoll } from '../support/statements.ts';

const database = await openDatabase(await newDatabaseUrl(), { poolSize: 1 });
atEnd(() => database.close());
const { queries } = database;

const insertTransfers = (rows) =>
  database.transaction(({ insertReturningIds }) => insertReturningIds('ledger_transfers', rows));
const selectTransfers = prepared((queries, ids) =>
  queries
    .selectFrom('ledger_transfers')
    .selectAll()
    .where(isAmong(queries, 'id', ids))
    .orderBy('id', 'desc'),
);
const numbered = (count) =>
  Array.from({ length: count }, (_, n) => ({
    kind: 'grant',
    note: `row ${n}`,
    created_at: n,
    by_id: n % 2 ? n : null,
  }));

test.each([1, 7, 8, 9, 27])('each of %i new rows is told its own id', async (count) => {
  const rows = numbered(count);
  const ids = await insertTransfers(rows);
  expect(await selectTransfers(queries, ids)).toEqual(
    rows.map((row, n) => ({ id: ids[n], ...row })).reverse(),
  );
});

test('values come back as they were stored, also those that look like JSON', async () => {
  const notes = [null, '', '007', 'null', '{"a": [1]}', '"\\u0041\\', 'é😀\n\t\u0001\u2028'];
  const rows = notes.map((note) => ({
    kind: 'grant',
    note,
    created_at: Number.MAX_SAFE_INTEGER,
    by_id: null,
  }));
  const ids = await insertTransfers(rows);
  expect(await selectTransfers(queries, ids)).toEqual(
    rows.map((row, n) => ({ id: ids[n], ...row })).reverse(),
  );
  expect(await selectTransfers(queries, [])).toEqual([]);
});

test('a read sees nothing of a transaction that is under way', async () => {
  let read: Promise<unknown[]>;
  const undone = database.transaction(async ({ insertReturningIds }) => {
    read = selectTransfers(queries, await insertReturningIds('ledger_transfers', numbered(1)));
    throw new Error('undone');
  });
  await expect(undone).rejects.toThrow('undone');
  expect(await read).toEqual([]);
});

test('reads that wait for one connection each get their own answer, and one that fails takes no other with it', async () => {
  const ids = await insertTransfers(numbered(20));
  const selectNothing = prepared(() => sql`select id from no_such_table`);
  const reads = ids.map((id, n) => (n === 3 ? selectNothing(queries) : selectTransfers(queries, [id])));
  const outcomes = await Promise.all(
    reads.map((read) => read.then(([row]) => row.id).catch((error) => error.failure)),
  );
  expect(outcomes).toEqual(ids.with(3, 'missing'));
});

test.runIf(database.dialect.canPipeline)(
  'up to eight of them are sent without waiting for an answer',
  async () => {
    const { executeQuery } = PooledConnection.prototype;
    let [unanswered, most] = [0, 0];
    const spy = vi.spyOn(PooledConnection.prototype, 'executeQuery').mockImplementation(function (query) {
      if (isPoll(query)) return executeQuery.call(this, query);
      most = Math.max(most, ++unanswered);
      return executeQuery.call(this, query).finally(() => unanswered--);
    });
    await Promise.all(Array.from({ length: 20 }, () => selectTransfers(queries, [1])));
    spy.mockRestore();
    expect(most).toBe(8);
  },
);
