import { setTimeout as sleep } from 'node:timers/promises';
import { sql } from 'kysely';
import { describe, expect, test } from 'vitest';
import { openDatabase } from '../../src/database/open.ts';
import { countStatuses, ok, refused } from '../support/caller.ts';
import { queueOn } from '../support/commands.ts';
import { atEnd } from '../support/scratch.ts';
import { startSite } from '../support/site.ts';

const site = await startSite({ logLevel: 'silent' });
const lock = (queries, { id }) =>
  queries.selectFrom('ledger_accounts').select('id').where('id', '=', id).forUpdate().execute();
const setting = (name) =>
  site.queries.selectFrom('settings').select('value').where('name', '=', name).executeTakeFirst();

/** As an operator's forgotten transaction would. */
const whileHolding = (person, meanwhile) =>
  site.database.untimedQueries.transaction().execute(async (queries) => {
    await lock(queries, person);
    return meanwhile();
  });

test('a payment waits for a lock that is let go in time', async () => {
  const [payer, payee] = await site.signUpMany(2);
  const { payment } = await whileHolding(payee, async () => {
    const payment = payer.pay(payee, 1);
    await sleep(1500);
    return { payment };
  });
  expect((await ok(payment)).balance).toBe(499);
});

test('a change of settings waits for whoever is paying with the old ones', async () => {
  const person = await site.signUp();
  const { change, early } = await whileHolding(person, async () => {
    const change = person.put('/me/settings', { maxAudience: 'private' });
    return { change, early: await Promise.race([change, sleep(300, 'waiting')]) };
  });
  expect([early, (await ok(change)).maxAudience]).toEqual(['waiting', 'private']);
});

test('a lock that is kept gives 503 within 5 seconds, and the payment can be retried', async () => {
  const [payer, payee] = await site.signUpMany(2);
  const pay = () => payer.pay(payee, 1, {}, { 'idempotency-key': 'retry' });
  const start = performance.now();
  const { headers, body } = await whileHolding(payee, () => refused(pay(), 503, 'database_unavailable'));
  expect(performance.now() - start).toBeLessThan(5000);
  expect([headers.get('retry-after'), body.error]).toEqual([
    '1',
    'The database is busy with other work. Retry with the same Idempotency-Key.',
  ]);
  expect((await ok(pay())).balance).toBe(499);
});

test('a transaction that goes on after an error commits nothing', async () => {
  const work = site.database.transaction(async ({ queries }) => {
    const insert = queries.insertInto('settings').values({ name: 'twice', value: '' });
    await insert.execute();
    await insert.execute().catch(() => {});
  });
  await expect(work).rejects.toMatchObject({ failure: 'duplicate', isOutcomeUnknown: false });
  expect(await setting('twice')).toBeUndefined();
});

test('closing lets the work that is waiting for a connection finish', async () => {
  const database = await openDatabase(site.databaseUrl, { poolSize: 1 });
  const writes = ['a', 'b', 'c'].map((name) =>
    database.transaction(({ queries }) =>
      queries.insertInto('settings').values({ name, value: 'kept' }).execute(),
    ),
  );
  await Promise.race(writes);
  await database.close();
  expect(await setting('c')).toEqual({ value: 'kept' });
  await expect(sql`select 1`.execute(database.queries)).rejects.toThrow('this server is stopping');
});

test('2,000 may wait for a connection; the next is refused, and the rest are served', async () => {
  const database = await openDatabase(site.databaseUrl, { poolSize: 1 });
  atEnd(() => database.close());
  const reads = await Promise.allSettled(
    Array.from({ length: 2003 }, () => sql`select 1`.execute(database.queries)),
  );
  expect(reads.flatMap(({ reason }) => reason?.failure ?? [])).toEqual(['overloaded', 'overloaded']);
});

describe.skipIf(site.kind === 'sqlite')('with locks on rows', () => {
  test('the loser of a deadlock runs again', async () => {
    const people = await site.signUpMany(2);
    let attempts = 0;
    let firstLocks = 0;
    await Promise.all(
      [people, people.toReversed()].map(([first, second]) =>
        site.database.transaction(async ({ queries }) => {
          attempts++;
          await lock(queries, first);
          firstLocks++;
          await expect.poll(() => firstLocks).toBeGreaterThan(1);
          await lock(queries, second);
          await queries
            .insertInto('settings')
            .values({ name: `by ${first.id}`, value: 'done' })
            .execute();
        }),
      ),
    );
    expect(attempts).toBeGreaterThan(2);
    for (const { id } of people) expect(await setting(`by ${id}`)).toEqual({ value: 'done' });
  });

  test('a crowd that waits for one held row gets 503 within 5 seconds, and so holds nobody up for longer', async () => {
    const [held, bystander] = await site.signUpMany(2);
    const start = performance.now();
    await site.database.untimedQueries.transaction().execute(async (queries) => {
      await queries
        .selectFrom('profiles')
        .select('user_id')
        .where('user_id', '=', held.id)
        .forUpdate()
        .execute();
      const answers = await Promise.all(
        Array.from({ length: 100 }, () => held.put('/me', { firstName: 'Ada' })),
      );
      expect([countStatuses(answers), performance.now() - start < 5000]).toEqual([{ 503: 100 }, true]);
      await ok(bystander.put('/me', { firstName: 'Bo' }));
    });
  });

  test('one wait for a held row turns away neither itself nor those who are waiting for a connection', async () => {
    const held = await site.signUp();
    const database = await openDatabase(site.databaseUrl, { poolSize: 4 });
    atEnd(() => database.close());
    const { writes, reads } = await whileHolding(held, async () => {
      // Three connections stay busy, so the reads can only have the one that gives up its wait for the row.
      const busy = Array.from({ length: 3 }, () => database.transaction(() => reads));
      const waiting = database.transaction(({ queries }) => lock(queries, held));
      const writes = Promise.allSettled([...busy, waiting]);
      const reads = sleep(0).then(() =>
        Promise.allSettled(Array.from({ length: 3 }, () => sql`select 1`.execute(database.queries))),
      );
      return { writes, reads: await reads };
    });
    expect([...reads, ...(await writes)].flatMap(({ reason }) => reason?.failure ?? [])).toEqual([]);
  });

  test('an account that stays locked fails no other payment of its batch', async () => {
    const [held, one, other] = await site.signUpMany(3);
    const payments = queueOn(site.database);
    const pay = (from, to) => payments.create(from.id, { targetID: to.id, amount: 1, note: 'n' }, undefined);
    const outcomes = await whileHolding(held, () =>
      Promise.allSettled([pay(one, held), pay(one, other), pay(held, other)]),
    );
    expect(outcomes.map(({ value, reason }) => value?.balance ?? reason.failure)).toEqual([
      'locked',
      499,
      'locked',
    ]);
    expect((await site.audit()).isRight).toBe(true);
  });
});

test.runIf(site.kind === 'postgres')('a serialization failure runs again', async () => {
  let attempts = 0;
  await site.database.transaction(async ({ queries }) => {
    if (++attempts === 1) await sql.raw('do $$ begin raise serialization_failure; end $$').execute(queries);
  });
  expect(attempts).toBe(2);
});

test.runIf(site.kind === 'mysql')(
  "new rows' ids follow the step of the session that inserts them",
  async () => {
    const [given, stored] = await site.database.untimedQueries.transaction().execute(async (queries) => {
      await sql`set session auto_increment_increment = 3`.execute(queries);
      const ids = await site.database.dialect.insertReturningIds(
        queries,
        'ledger_transfers',
        Array(3).fill({ kind: 'step', created_at: 0 }),
      );
      const rows = await queries
        .selectFrom('ledger_transfers')
        .select('id')
        .where('kind', '=', 'step')
        .orderBy('id')
        .execute();
      await queries.deleteFrom('ledger_transfers').where('kind', '=', 'step').execute();
      return [ids, rows.map(({ id }) => id)];
    });
    expect(given).toEqual(stored);
  },
);
