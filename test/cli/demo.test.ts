import { existsSync, mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { beforeAll, expect, test } from 'vitest';
import { storeTransactionOn } from '../../src/accounts/store/sql-store.ts';
import { DAY_SECONDS, nowSeconds } from '../../src/base/time.ts';
import { openDatabase } from '../../src/database/open.ts';
import { NotADemoDatabase, seedOnce } from '../../src/demo/seed.ts';
import { seedStaffOnce } from '../../src/demo/staff-history.ts';
import { getVisibleRow } from '../../src/payments/transactions/reading.ts';
import { runTessera, startBuiltServer } from '../support/built-server.ts';
import { ok } from '../support/caller.ts';
import { atEnd, scratchFolder } from '../support/scratch.ts';
import { actingFor } from '../support/shared-accounts.ts';
import { buy, closeOrder } from '../support/shop.ts';
import { startSite } from '../support/site.ts';
import { PATIENTLY } from '../support/waiting.ts';

let demo: Awaited<ReturnType<typeof startBuiltServer>>;
const audit = () => runTessera(['audit'], demo.folder, { DATABASE_URL: 'sqlite:./data/demo.db' });
const find = async (caller, query: string) => (await ok(caller.get(`/profiles?query=${query}`))).profiles[0];
const feedOf = async (caller) => (await ok(caller.get('/transactions?limit=100'))).data;

async function emptyDatabase() {
  const database = await openDatabase('sqlite::memory:');
  atEnd(() => database.close());
  return database;
}

beforeAll(async () => {
  const folder = scratchFolder();
  writeFileSync(join(folder, '.env'), 'DATABASE_URL=sqlite:./data/real.db\n');
  // The settings under which a welcome is hardest, and a visitor could learn most.
  demo = await startBuiltServer(
    { STARTING_BALANCE: '0', UNSIGNED_DAILY_LIMIT: '0', BACKUP_DOWNLOAD: 'on' },
    folder,
    ['--demo'],
  );
});

test('the demo opens only its own file, says so, and has right books and nobody to sign in as', () => {
  expect(demo.output()).toContain('Its database is data/demo.db');
  expect(readdirSync(join(demo.folder, 'data')).filter((name) => !name.startsWith('demo.db'))).toEqual([]);
  expect(demo.readDatabase('select count(*) from users')).toBe(13);
  expect(demo.readDatabase('select count(*) from passkeys')).toBe(0);
  expect(audit().status).toBe(0);
});

test('a newcomer has friends, a feed, news, a friend request and a request that they can pay', async () => {
  await demo.signUp('earlier');
  const ada = await demo.signUp('ada');
  expect(await ada.me()).toMatchObject({ friendsCount: 6, balance: 16.5 });
  expect((await ada.notifications()).map(({ type }) => type).sort()).toEqual([
    'account_joined',
    'friend_request',
    'payment_received',
    'payment_received',
    'request_received',
  ]);
  expect((await ok(ada.get(`/profiles/${(await find(ada, 'finn')).id}`))).profile.relationship).toBe(
    'theyRequested',
  );

  const feed = await feedOf(ada);
  const times = feed.map(({ dateCompleted }) => dateCompleted);
  expect(times).toEqual([...times].sort((one, other) => other - one));
  expect(times.at(-1)).toBeLessThan(nowSeconds() - 28 * DAY_SECONDS);
  expect(feed.filter(({ likesCount, commentsCount }) => likesCount && commentsCount).length).toBeGreaterThan(
    3,
  );
  expect(feed.map(({ target }) => target.username)).not.toContain('earlier');

  const { data: requests } = await ok(ada.get('/transactions/outstanding'));
  expect(requests).toMatchObject([{ amount: 8.5, target: { id: ada.id } }]);
  await ok(
    ada.answer(requests[0], 'approve', { assertion: await ada.sign({ transactionID: requests[0].id }) }),
  );
  expect(await ada.balance()).toBe(8);
});

test("a newcomer has a standing order, can buy, and finds something on each of the café's pages", async () => {
  const ida = await demo.signUp('ida');
  const { standingOrders } = await ok(ida.get('/standing-orders?direction=incoming'));
  expect(standingOrders).toMatchObject([{ amount: 4.5, status: 'active', nextRun: 2 }]);
  const { accounts } = await ok(ida.get('/me/accounts'));
  expect(accounts).toMatchObject([{ role: 'spender', dailyLimit: 10 }]);
  const cafe = actingFor(ida, accounts[0]);

  const { items } = await ok(ida.get('/items'));
  expect(items.map(({ stock }) => stock)).toEqual([null, null, 36, 12, 0]);
  const [coffee] = items;
  const assertion = await ida.sign({ targetID: cafe.id, amount: coffee.price, note: coffee.name });
  await ok(closeOrder(cafe, (await ok(buy(ida, coffee, { assertion }))).order, 'fulfil'));
  const { orders } = await ok(cafe.get('/orders'));
  expect(orders.map(({ status, refundedAmount }) => [status, refundedAmount])).toEqual([
    ['fulfilled', undefined],
    ['open', undefined],
    ['open', undefined],
    ['fulfilled', 2.75],
    ['fulfilled', undefined],
  ]);
  expect((await ok(cafe.get('/standing-orders'))).standingOrders).toMatchObject([{ nextRun: 2 }]);
  const { splits } = await ok(cafe.get('/splits'));
  const { split } = await ok(cafe.get(`/splits/${splits[0].id}`));
  expect(split.transactions.map(({ status }) => status)).toEqual(['settled', 'settled', 'denied']);
});

const consoleOf = (visitor) =>
  Promise.all(
    ['members', 'groups', 'operations', 'transactions', 'reports', 'reports?status=handled', 'log'].map(
      (path) => ok(visitor.get(`/admin/${path}`)),
    ),
  );

test('a newcomer may look at the console once they ask, and can change nothing', async () => {
  const [dee, eve] = [await demo.signUp('dee'), await demo.signUp('eve')];
  expect((await dee.get('/admin/members')).status).toBe(403);
  await ok(dee.put('/demo/tour'));
  expect([(await ok(dee.get('/site'))).touring, (await dee.me()).role]).toEqual([true, undefined]);
  expect((await eve.get('/admin/members')).status).toBe(403);

  const [{ members }, { groups }, { operations }, , open, handled, { entries }] = await consoleOf(dee);
  expect(members.flatMap(({ role }) => role ?? [])).toEqual(['organiser', 'moderator']);
  expect(groups).toHaveLength(2);
  expect(operations.map(({ kind }) => kind)).toEqual(['charge', 'grant', 'undo', 'grant', 'grant']);
  expect((await ok(dee.get('/admin/standing-orders'))).standingOrders).toMatchObject([{ group: 'Bakers' }]);
  expect([open.reports.length, handled.reports.length]).toEqual([1, 1]);
  expect(entries[0].action).toBe('audit_started');
  expect(entries.slice(1)).toHaveLength(Number(demo.readDatabase('select count(*) from staff_log')));
  await expect.poll(async () => (await ok(dee.get('/admin/audit'))).audit.result?.ok, PATIENTLY).toBe(true);

  for (const answer of [
    await dee.post('/admin/grants', { all: true, amount: 1, note: 'Mine' }),
    await dee.patch(`/admin/members/${eve.id}`, { suspended: true }),
    await dee.post(`/admin/members/${eve.id}/recovery`),
    await dee.put('/admin/settings', { signUp: 'closed' }),
  ])
    expect(answer).toMatchObject({ status: 403, body: { error: expect.stringContaining('change nothing') } });
});

test('the console shows a visitor nothing of any visitor, until the operator gives them a role', async () => {
  const fay = await demo.signUp('fay');
  await ok(fay.put('/demo/tour'));
  const before = await consoleOf(fay);
  const gus = await demo.signUp('gus');
  const { id } = await ok(gus.request(await find(gus, 'kavi'), 1));
  await ok(gus.post('/reports', { transactionID: id }));
  const download = async (name: string) => fetch(`${demo.url}/admin/${name}`, { headers: fay.jar.header });
  for (const name of ['balances.csv', 'movements.csv']) {
    const text = await (await download(name)).text();
    expect([text.includes('kavi'), /\b(fay|gus)\b/.test(text)]).toEqual([true, false]);
  }
  expect((await download('backup')).status).toBe(403);
  expect(await consoleOf(fay)).toEqual(before);
  expect((await fay.get(`/admin/members/${gus.id}`)).status).toBe(404);
  expect((await fay.get(`/admin/transactions/${id}`)).status).toBe(404);

  demo.runTessera(['users', 'role', 'fay', 'organiser'], { DATABASE_URL: 'sqlite:./data/demo.db' });
  expect((await ok(fay.get(`/admin/members/${gus.id}`))).member.username).toBe('gus');
});

test('a newcomer can sign up to an older demo, which has no café', async () => {
  const later = await startBuiltServer({}, undefined, ['--demo']);
  later.writeDatabase("delete from settings where name = 'demo_cafe'");
  expect((await ok((await later.signUp('ada')).get('/me/accounts'))).accounts).toEqual([]);
});

test('a real site has no tour', async () => {
  const ada = await (await startBuiltServer()).signUp('ada');
  expect((await ada.put('/demo/tour')).status).toBe(404);
});

test("an older demo's database gets its staff, and a start that was cut short doubles nothing", async () => {
  const database = await emptyDatabase();
  const { queries } = database;
  await database.transaction(seedOnce);
  const read = () =>
    Promise.all(
      (['staff_log', 'reports', 'ledger_entries', 'standing_orders'] as const).map((table) =>
        queries.selectFrom(table).selectAll().execute(),
      ),
    );
  await seedStaffOnce(database);
  const once = await read();
  expect(once[1]).toHaveLength(2);
  await queries.deleteFrom('settings').where('name', '=', 'demo_staff').execute();
  await seedStaffOnce(database);
  expect(await read()).toEqual(once);
});

test('it has no push', async () => {
  const visitor = await demo.signUp('quiet');
  expect(await ok(visitor.get('/site'))).not.toHaveProperty('pushKey');
  const subscription = { endpoint: demo.url, keys: { p256dh: '', auth: '' } };
  expect((await visitor.post('/me/push', { subscription })).body.code).toBe('not_allowed');
});

test('its passkeys and cookies can be told from those of a real site on the same host', async () => {
  const bo = await demo.signUp('bo');
  expect((await ok(bo.get('/site'))).demo).toBe(true);
  expect((await bo.signUpOptions('another')).rp.name).toBe('Tessera demo');
  expect(bo.jar.header.cookie.match(/\w+(?==)/g).sort()).toEqual([
    'tessera_demo_client',
    'tessera_demo_session',
  ]);
});

test('a start after a kill seeds nothing twice, and the made-up people answer what has waited', async () => {
  const cy = await demo.signUp('cy.asks');
  const kavi = await find(cy, 'kavi');
  await ok(cy.relate(kavi, 'friend'));
  const asked = [await ok(cy.request(kavi, 50)), await ok(cy.request(kavi, 50.01))];
  const statuses = () =>
    Promise.all(asked.map(async ({ id }) => (await ok(cy.get(`/transactions/${id}`))).status));
  const count = () => demo.readDatabase('select (select count(*) from users) + count(*) from transactions');
  const before = count();
  demo.writeDatabase(`
    update transactions set created_at = created_at - ${30 * DAY_SECONDS} where actor_id = ${cy.id};
    update friendships set updated_at = updated_at - ${30 * DAY_SECONDS}`);

  await demo.restart('SIGKILL');
  expect(count()).toBe(before);
  await expect.poll(statuses, PATIENTLY).toEqual(['settled', 'denied']);
  expect(await cy.me()).toMatchObject({ friendsCount: 7, balance: 66.5 });
  expect(audit().status).toBe(0);
});

test('a seeding that is cut short leaves nothing, and the next writes a history that keeps the rules', async () => {
  const database = await emptyDatabase();
  const { queries } = database;
  const cutShort = database.transaction(async (transaction) => {
    await seedOnce(transaction);
    throw new Error('cut short');
  });
  await expect(cutShort).rejects.toThrow('cut short');
  expect(await queries.selectFrom('users').select('id').execute()).toEqual([]);

  await database.transaction(seedOnce);
  const audiences = await queries.selectFrom('transactions').select('audience').distinct().execute();
  expect(audiences).toHaveLength(3);
  for (const table of ['likes', 'comments'] as const) {
    for (const reaction of await queries.selectFrom(table).selectAll().execute()) {
      const seen = await getVisibleRow(queries, reaction.user_id, reaction.transaction_id);
      expect(reaction.created_at).toBeGreaterThan(seen.completed_at);
      expect(reaction.created_at).toBeLessThan(nowSeconds());
    }
  }
});

test("a real site's database gets no demo data, even under the demo's file name", async () => {
  const folder = scratchFolder();
  mkdirSync(join(folder, 'data'));
  const databaseUrl = `sqlite:${join(folder, 'data/demo.db')}`;
  const real = await startSite({ databaseUrl, sessionSecret: 'a secret that is kept outside the database' });
  const ada = await real.signUp('ada');
  expect(runTessera(['serve', '--demo'], folder, { DATABASE_URL: 'not even a URL' })).toMatchObject({
    status: 1,
    stderr: expect.stringMatching(/^data\/demo\.db belongs to a real site[^\n]*\n$/),
  });
  expect(await real.queries.selectFrom('users').select('username').execute()).toEqual([{ username: 'ada' }]);
  expect([await feedOf(ada), (await ok(ada.get('/site'))).demo]).toEqual([[], false]);

  const unvisited = await emptyDatabase();
  const secret = { name: 'session_secret', value: 'made at the first start' };
  await unvisited.transaction((transaction) => storeTransactionOn(transaction).insert('settings', secret));
  await expect(unvisited.transaction(seedOnce)).rejects.toThrow(NotADemoDatabase);
});

test('another argument beside --demo is wrong usage, and starts nothing', () => {
  const folder = scratchFolder();
  expect(runTessera(['serve', '--demo', 'now'], folder)).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/got "now"\.\n.*\nOptions:\n {2}--demo /s),
  });
  expect(existsSync(join(folder, 'data'))).toBe(false);
});
