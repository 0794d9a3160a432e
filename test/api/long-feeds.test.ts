// Feeds over more history than a page, against a plain filter of all of it.

import { randomBytes } from 'node:crypto';
import { sql } from 'kysely';
import { expect, test, vi } from 'vitest';
import { actingAs } from '../../src/actors/actor.ts';
import { nowSeconds } from '../../src/base/time.ts';
import { PooledConnection } from '../../src/database/pooled-connection.ts';
import { CreateTransaction } from '../../src/payments/commands/kinds/create-transaction.ts';
import { openAccount } from '../../src/payments/commands/kinds/opening.ts';
import { runCommands } from '../../src/payments/commands/run.ts';
import { readNewestActivity } from '../../src/payments/feeds/activity.ts';
import { IDS_PER_STEP } from '../../src/payments/feeds/cursors.ts';
import { readFeed } from '../../src/payments/feeds/feed.ts';
import { findPartiesOfPage } from '../../src/payments/feeds/parties.ts';
import { findSources } from '../../src/payments/feeds/sources.ts';
import { narrowAll } from '../../src/payments/transactions/narrowing.ts';
import { addBlock } from '../../src/people/blocks.ts';
import { storeFriendship } from '../../src/people/friendships.ts';
import { createProfile } from '../../src/people/profiles.ts';
import { AUDIENCES } from '../../src/people/schemas.ts';
import { ok } from '../support/caller.ts';
import { queueOn } from '../support/commands.ts';
import { seededNumbers } from '../support/seeded.ts';
import { startSite } from '../support/site.ts';
import { scanFinder, statementsOf } from '../support/statements.ts';
import { times } from '../support/waiting.ts';

const site = await startSite();
const below = seededNumbers(8);
const [PEOPLE, VIEWER, FRIEND, BLOCKER, STRANGER] = [400, 1, 2, 399, 400];
const isFriend = (id) => id > VIEWER && id <= 300;
const START = nowSeconds() - 100_000;
const history = [];

async function pay(transaction, time, payments) {
  const commands = payments.map(([actor, targetID, audience]) =>
    CreateTransaction.from(
      actingAs(actor),
      { targetID, amount: 0.01, note: 'n', audience },
      randomBytes(8).toString('hex'),
    ),
  );
  for (const { id, actor, target, audience } of await runCommands(transaction, commands, {
    backdatedTo: time,
  }))
    history.unshift({ id, actor_id: actor.id, target_id: target.id, audience, completed_at: time });
}

function anyPayment() {
  const someone = () => (below(4) === 0 ? [VIEWER, FRIEND, STRANGER][below(3)] : 1 + below(PEOPLE));
  const [actor, target] = [someone(), someone()];
  return actor === target ? anyPayment() : [actor, target, AUDIENCES[below(3)]];
}

// As just after a migration or a restore, when the planner still takes the table for empty.
if (site.kind === 'mysql') await sql`alter table activity stats_auto_recalc = 0`.execute(site.queries);

await site.database.transaction(async (transaction) => {
  const users = Array.from({ length: PEOPLE }, (_, n) => ({
    username: `u${n}`,
    username_key: `u${n}`,
    handle: randomBytes(16),
    created_at: 0,
    updated_at: 0,
  }));
  for (const id of await transaction.insertReturningIds('users', users)) {
    await createProfile(transaction, id);
    await openAccount(transaction, id, 100_000, { backdatedTo: START });
    if (isFriend(id)) await storeFriendship(transaction.queries, VIEWER, id, 'friend');
  }
  for (let step = 1; step <= 20; step++) {
    const time = START + step * 1000;
    await pay(transaction, time, Array.from({ length: 200 }, anyPayment));
    // From a server whose clock is behind, and from one whose clock is ahead.
    await pay(transaction, time - 9, Array.from({ length: 20 }, anyPayment));
    await pay(transaction, time + 2500, [[VIEWER, FRIEND, 'private']]);
    await pay(transaction, time + 1, [anyPayment()]);
  }
  // A rush, and then a payment that was held up for a moment.
  await pay(transaction, START + 25_000, Array(2000).fill([397, 398, 'private']));
  await pay(transaction, START + 24_999, [[FRIEND, VIEWER, 'private']]);
  await pay(transaction, START + 30_000, Array(200).fill([FRIEND, BLOCKER, 'public']));
  await addBlock(transaction.queries, BLOCKER, VIEWER);
});

function dueIds({ feed, partyID = VIEWER, before = Infinity, after = 0, lastTransactionID = Infinity }) {
  const isDue = ({ id, actor_id, target_id, audience, completed_at }) => {
    const parties = [actor_id, target_id];
    const isOwn = parties.includes(VIEWER);
    const isShared = audience === 'public' || (audience === 'friends' && parties.some(isFriend));
    const isInFeed = {
      friends: isOwn || parties.some(isFriend),
      user: parties.includes(partyID),
      betweenUs: isOwn && parties.includes(partyID),
    };
    return (
      (isOwn || (isShared && !parties.includes(BLOCKER))) &&
      isInFeed[feed] &&
      id < lastTransactionID &&
      completed_at < before &&
      completed_at > after
    );
  };
  return history.filter(isDue).map(({ id }) => id);
}

const FEEDS = [
  { feed: 'friends' },
  { feed: 'user' },
  { feed: 'user', partyID: FRIEND },
  { feed: 'user', partyID: STRANGER },
  { feed: 'betweenUs', partyID: FRIEND },
];
const AT_ONCE = { step: (work) => work(), each: (items) => items };
const idsOf = async (query) =>
  (await readFeed(site.queries, VIEWER, query, AT_ONCE)).data.map(({ id }) => id);

test.runIf(site.kind === 'mysql')("finding each friend's newest payment reads a few rows for each", () =>
  site.database.transaction(async ({ queries }) => {
    async function rowsRead() {
      const { rows } = await sql`show session status like 'Handler_read%'`.execute(queries);
      return rows.reduce((sum, { Value }) => sum + Number(Value), 0);
    }
    const before = await rowsRead();
    const { people } = await findSources(queries, VIEWER, {}, Number.MAX_SAFE_INTEGER);
    expect((await rowsRead()) - before).toBeLessThan(5 * people.length);
  }),
);

test.each(FEEDS)('every page of %j is right, also behind a long run that a block hides', async (feed) => {
  const due = dueIds(feed).slice(0, 400);
  const seen = [];
  while (seen.length < due.length) {
    const page = await idsOf({ ...feed, limit: [1, 25, 100][below(3)], lastTransactionID: seen.at(-1) });
    expect(page).not.toEqual([]);
    seen.push(...page);
  }
  expect([due.length > 50, seen.slice(0, 400)]).toEqual([true, due]);
});

test.each(FEEDS)('dates cut %j exactly, though times do not quite follow the order', async (feed) => {
  for (const period of [
    { before: START + 5000 },
    { before: START + 5001 },
    { before: START + 1 },
    { before: START + 25_001 },
    { after: START + 19_999, limit: 100 },
    { after: START + 40_000 },
    { after: START + 6990, before: START + 7000 },
    { after: START + 7000, before: START + 7600 },
    { after: START + 4000, lastTransactionID: 1000 },
  ])
    expect(await idsOf({ ...feed, ...period }), JSON.stringify(period)).toEqual(
      dueIds({ ...feed, ...period }).slice(0, period.limit ?? 25),
    );
});

test('a page that has used up its steps amid hidden payments says where to go on', async () => {
  await site.database.transaction((transaction) =>
    pay(transaction, START + 30_000, Array(700).fill([FRIEND, BLOCKER, 'public'])),
  );
  const pages = [await readFeed(site.queries, VIEWER, {}, AT_ONCE, 3)];
  while (pages.at(-1).data.length === 0 && pages.length < 10)
    pages.push(await readFeed(site.queries, VIEWER, pages.at(-1).pagination, AT_ONCE, 3));
  const ids = pages.at(-1).data.map(({ id }) => id);
  expect([pages.length > 1, ids.length > 0]).toEqual([true, true]);
  expect(ids).toEqual(dueIds({ feed: 'friends' }).slice(0, ids.length));
});

test('so does one amid hidden requests that were approved', async () => {
  const [viewer, friend, blocked] = await site.signUpMany(3);
  await viewer.befriend(friend);
  const queue = queueOn(site.database);
  const terms = { amount: 0.01, note: 'n', audience: 'public' };
  const payment = await queue.create(friend.id, { targetID: viewer.id, ...terms });
  await times(900, () => queue.create(friend.id, { targetID: blocked.id, ...terms }));
  await site.queries
    .updateTable('transactions')
    .set({ action: 'request' })
    .where('target_id', '=', blocked.id)
    .execute();
  await ok(viewer.relate(blocked, 'blocked'));
  const pages = [await readFeed(site.queries, viewer.id, {}, AT_ONCE, 3)];
  while (pages.at(-1).data.length === 0 && pages.length < 10)
    pages.push(await readFeed(site.queries, viewer.id, pages.at(-1).pagination, AT_ONCE, 3));
  expect([pages.length > 1, pages.at(-1).data.map(({ id }) => id)]).toEqual([true, [payment.id]]);
});

test('a cursor behind very many requests is looked up in steps', async () => {
  const [payer, payee] = await site.signUpMany(2);
  const payment = await ok(payer.pay(payee, 1));
  const denied = {
    actor_id: payer.id,
    target_id: payee.id,
    action: 'request',
    status: 'denied',
    audience: 'private',
    amount: 1,
    note: 'n',
    created_at: 1,
  };
  const ids = await site.database.transaction(({ insertReturningIds }) =>
    insertReturningIds('transactions', Array(2.5 * IDS_PER_STEP).fill(denied)),
  );
  await ok(payer.pay(payee, 2));
  const step = vi.fn(AT_ONCE.step);
  const { data } = await readFeed(site.queries, payer.id, { lastTransactionID: ids.at(-1) }, { step });
  expect([data.map(({ id }) => id), step.mock.calls.length]).toEqual([[payment.id], 3]);
});

// MySQL has a statement of its own for each of these widths.
test.each([50, 2000, 50_000])(
  'a window of %i transfers gives the newest rows of its people',
  async (width) => {
    const userIds = Array.from({ length: 100 }, (_, n) => 3 * n + 2);
    const search = { userIds, above: 3000 - width, below: 3000, limit: 20, ownRows: [0], ownBelow: 0 };
    const all = await site.queries
      .selectFrom('activity')
      .selectAll()
      .orderBy('transfer_id', 'desc')
      .execute();
    const due = all
      .filter(({ user_id, shared }) => shared === 1 && userIds.includes(user_id))
      .map(({ transfer_id }) => transfer_id)
      .filter((id) => id > search.above && id < search.below);
    const found = await readNewestActivity(site.queries, search);
    expect(found.length).toBeGreaterThan(10);
    expect(found.map(({ transfer_id }) => transfer_id)).toEqual([...new Set(due)].slice(0, 20));
  },
);

test('pages that are read at the same time are the same as one by one', async () => {
  const pageOf = (viewerId) => readFeed(site.queries, viewerId, { limit: 100 }, AT_ONCE);
  const viewerIds = [VIEWER, FRIEND, 3, 4, 5, 6, 7, 8, BLOCKER, STRANGER];
  const due = [];
  for (const id of viewerIds) due.push(await pageOf(id));
  expect(await Promise.all(viewerIds.map(pageOf))).toEqual(due);
});

test.runIf(site.kind === 'mysql')('their names take one statement for every 500 people', async () => {
  const pages = Array.from({ length: 6 }, (_, page) =>
    Array.from({ length: 100 }, (_, n) => 50 * page + n + 1),
  );
  const statements = await statementsOf(async () => {
    const found = await Promise.all(pages.map((ids) => findPartiesOfPage(site.queries, ids)));
    expect(pages.map((ids, page) => ids.map((id) => found[page].get(id).id))).toEqual(pages);
  });
  expect(statements).toHaveLength(2);
});

test.runIf(site.kind === 'mysql')('a statement for names that hangs holds up no later page', async () => {
  let [isFirst, release] = [true, () => {}];
  const held = new Promise<void>((resolve) => {
    release = resolve;
  });
  const stalling = site.queries.withPlugin({
    transformQuery: ({ node }) => node,
    async transformResult({ result }) {
      if (isFirst) {
        isFirst = false;
        await held;
      }
      return result;
    },
  });
  const first = findPartiesOfPage(stalling, [VIEWER]);
  await expect.poll(() => isFirst).toBe(false);
  expect([...(await findPartiesOfPage(stalling, [FRIEND])).keys()]).toEqual([FRIEND]);
  release();
  expect([...(await first).keys()]).toEqual([VIEWER]);
});

test('no feed, and no payment, reads a whole table of history', async () => {
  const scansOf = await scanFinder(site, ['transactions', 'activity', 'ledger_entries', 'idempotency_keys']);
  const statements = await statementsOf(async () => {
    for (const feed of FEEDS)
      for (const paging of [{}, { lastTransactionID: 1000, before: START + 9000, after: START + 100 }])
        await idsOf({ ...feed, ...paging });
    await site.database.transaction((transaction) =>
      pay(transaction, START + 30_001, [
        [3, 4, 'private'],
        [4, 5, 'private'],
      ]),
    );
  });
  const reads = new Map(
    statements.filter(({ sql }) => /^\(?select/.test(sql)).map((each) => [each.sql, each]),
  );
  expect(reads.size).toBeGreaterThan(10);
  for (const read of reads.values()) expect(await scansOf(read), read.sql).toEqual([]);
});

test("a friend's private payments cost a viewer no further search", async () => {
  await narrowAll(site.database, actingAs(FRIEND), 'private', AT_ONCE);
  for (const row of history) if ([row.actor_id, row.target_id].includes(FRIEND)) row.audience = 'private';
  const query = { feed: 'user', partyID: FRIEND };
  const statements = await statementsOf(async () =>
    expect(await idsOf(query)).toEqual(dueIds(query).slice(0, 25)),
  );
  expect(statements.filter(({ sql }) => sql.includes('likes_count'))).toHaveLength(1);
});

test.runIf(site.kind !== 'sqlite')(
  'a narrowing amid a search loses no row that the viewer may still see',
  async () => {
    const query = { feed: 'betweenUs', partyID: 397 };
    await site.database.transaction((transaction) =>
      pay(transaction, START + 30_002, Array(30).fill([397, VIEWER, 'public'])),
    );
    const { executeQuery } = PooledConnection.prototype;
    let narrowing = undefined as Promise<unknown> | undefined;
    const spy = vi
      .spyOn(PooledConnection.prototype, 'executeQuery')
      .mockImplementation(async function (statement) {
        const result = await executeQuery.call(this, statement);
        if (!narrowing && statement.sql.includes('activity')) {
          narrowing = narrowAll(site.database, actingAs(397), 'private', AT_ONCE);
          await narrowing;
        }
        return result;
      });
    const ids = await idsOf(query).finally(() => spy.mockRestore());
    expect([ids, narrowing]).toEqual([dueIds(query).slice(0, 25), expect.any(Promise)]);
  },
);
