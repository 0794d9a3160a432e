// A pipelined transaction sends its writes without waiting, by other means on each database. It must still be atomic.
import { sql } from 'kysely';
import { beforeEach, expect, test } from 'vitest';
import { openDatabase } from '../../src/database/open.ts';
import { prepared } from '../../src/database/prepared.ts';
import { together } from '../../src/database/transaction.ts';
import { atEnd } from '../support/scratch.ts';
import { newDatabaseUrl } from '../support/site.ts';

const database = await openDatabase(await newDatabaseUrl());
atEnd(() => database.close());
const { queries } = database;
beforeEach(() => queries.deleteFrom('settings').execute());

const selectSettings = prepared((queries) => queries.selectFrom('settings').selectAll().orderBy('name'));
const storedNames = async () => (await selectSettings(queries)).map(({ name }) => name);

const pipelined = (write) =>
  database.pipelinedTransaction(async (transaction) => {
    await selectSettings(transaction.queries);
    return write(transaction);
  });
const storing = (names) => async (transaction) => {
  for (const name of names) await transaction.insertRows('settings', [{ name, value: '' }]);
};

test.each([3, 40])('a write that fails among %i undoes all, and is known to have', async (count) => {
  const names = Array.from({ length: count }, (_, n) => `n${n}`);
  await expect(pipelined(storing(names.with(1, 'n0')))).rejects.toMatchObject({
    failure: 'duplicate',
    isOutcomeUnknown: false,
  });
  expect(await storedNames()).toEqual([]);
  await pipelined(storing(names));
  expect(await storedNames()).toEqual(names.toSorted());
});

test('so does a write that fails for no known reason', async () => {
  const withoutValue = ({ insertRows }) => insertRows('settings', [{ name: 'b', value: null }]);
  await expect(
    pipelined((transaction) => together([storing(['a'])(transaction), withoutValue(transaction)])),
  ).rejects.toMatchObject({ failure: undefined, isOutcomeUnknown: false });
  expect(await storedNames()).toEqual([]);
});

test('reads that are sent together each get their own answer, and the first failure is the one that is told', async () => {
  const selectNumber = prepared((_queries, n) => sql`select 0 + ${n} as n`);
  const selectNothing = prepared(() => sql`select id from no_such_table`);
  const numbers = await pipelined(({ queries }) => together([1, 2, 3].map((n) => selectNumber(queries, n))));
  expect(numbers).toEqual([[{ n: 1 }], [{ n: 2 }], [{ n: 3 }]]);
  await expect(
    pipelined(({ queries }) => together([selectNothing(queries), selectNumber(queries, 1)])),
  ).rejects.toMatchObject({ failure: 'missing' });
});

test('text stays text, whatever would end a list or a statement', async () => {
  const values = ['', 'NULL', "'; delete from settings; -- ", '?', '{"a",b}', '\\', 'é😀\n'];
  const rows = values.map((value, n) => ({ name: `n${n}`, value }));
  const read = await pipelined(async ({ insertRows, queries }) => {
    await together(rows.map((row) => insertRows('settings', [row])));
    return selectSettings(queries);
  });
  expect([read, await selectSettings(queries)]).toEqual([rows, rows]);
});

test('rows are told their own ids, whether those were expected or not, and later rows get higher ones', async () => {
  const transfers = (count) => Array.from({ length: count }, () => ({ kind: 'grant', created_at: 1 }));
  const ids = await pipelined(async ({ expectRows, insertReturningIds }) => {
    await expectRows('ledger_transfers', 12);
    const insert = (count) => insertReturningIds('ledger_transfers', transfers(count));
    return [...(await insert(9)), ...(await insert(9)), ...(await insert(1))];
  });
  ids.push(
    ...(await database.transaction(({ insertReturningIds }) =>
      insertReturningIds('ledger_transfers', transfers(1)),
    )),
  );
  const stored = await queries.selectFrom('ledger_transfers').select('id').orderBy('id').execute();
  expect(stored.map(({ id }) => id)).toEqual(ids);
});

test.runIf(database.dialect.canPipeline)(
  'others go on reading meanwhile, see nothing of it before the commit, and their writes do not fail',
  async () => {
    let others: Promise<unknown>;
    await pipelined(async (transaction) => {
      await storing(['a'])(transaction);
      await selectSettings(transaction.queries);
      expect(await storedNames()).toEqual([]);
      others = Promise.all([
        queries.insertInto('settings').values({ name: 'b', value: '' }).execute(),
        database.transaction(storing(['c'])),
      ]);
      await selectSettings(transaction.queries);
    });
    await others;
    expect(await storedNames()).toEqual(['a', 'b', 'c']);
  },
);
