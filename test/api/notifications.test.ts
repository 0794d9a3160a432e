import { once } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import { describe, expect, test } from 'vitest';
import { FeedFollowers } from '../../src/notifications/live/feed-followers.ts';
import { MAX_STREAMS_PER_ACCOUNT } from '../../src/notifications/live/live.ts';
import { NotificationStream } from '../../src/notifications/live/stream.ts';
import { deleteOldNotifications } from '../../src/notifications/retention.ts';
import { FeedNews } from '../../src/payments/feeds/news.ts';
import { ok, refused } from '../support/caller.ts';
import { passSeconds } from '../support/clock.ts';
import { listen } from '../support/event-stream.ts';
import { startSite } from '../support/site.ts';
import { PATIENTLY, times } from '../support/waiting.ts';

const site = await startSite();
const second = await startSite({ databaseUrl: site.databaseUrl });
const typesOf = async (person) => (await person.notifications()).map(({ type }) => type).reverse();
const markRead = async (person, body?) => (await ok(person.post('/me/notifications/read', body))).unreadCount;
const idsOf = (items) => items.map(({ id }) => id);

test('each deed tells the other side once, and a refused or repeated one tells nobody', async () => {
  const [ada, bo] = await site.signUpMany(2);
  for (const wish of ['friend', 'none', 'friend', 'friend']) await ok(ada.relate(bo, wish));
  await ok(bo.relate(ada, 'friend'));
  const [payment] = await times(3, () => ok(ada.pay(bo, 2, {}, { 'idempotency-key': 'k' })));
  await refused(ada.pay(bo, 9000), 400, 'insufficient_funds', 'amount');
  for (const [who, action] of [
    [bo, 'approve'],
    [bo, 'deny'],
    [ada, 'cancel'],
  ])
    await ok(who.answer(await ok(ada.request(bo, 1)), action));
  await ok(bo.like(payment));
  await ok(bo.comment(payment, 'Thanks'));

  expect(await typesOf(ada)).toEqual([
    'friend_accepted',
    'request_approved',
    'request_denied',
    'like',
    'comment',
  ]);
  expect(await typesOf(bo)).toEqual([
    'friend_request',
    'payment_received',
    ...Array(3).fill('request_received'),
    'request_cancelled',
  ]);
  expect((await bo.notifications()).at(-2)).toEqual({
    id: expect.any(Number),
    type: 'payment_received',
    dateCreated: expect.closeTo(payment.dateCreated, -1),
    unread: true,
    actor: payment.actor,
    transaction: await ok(bo.get(`/transactions/${payment.id}`)),
  });
  expect((await ok(bo.get('/me/export'))).notifications).toHaveLength(6);
});

test('the read mark moves only forward, and never past what there is', async () => {
  const [payer, payee] = await site.signUpMany(2);
  await times(3, () => ok(payer.pay(payee, 1)));
  const [newest, middle, oldest] = idsOf(await payee.notifications());
  expect([
    await markRead(payee, { lastNotificationID: middle }),
    await markRead(payee, { lastNotificationID: oldest }),
  ]).toEqual([1, 1]);
  expect(await ok(payee.get(`/me/notifications?limit=1&lastNotificationID=${newest}`))).toMatchObject({
    notifications: [{ id: middle, unread: false }],
    unreadCount: 1,
    pagination: { lastNotificationID: middle },
  });
  expect(await markRead(payee, { lastNotificationID: 2 ** 50 })).toBe(0);
  await ok(payer.pay(payee, 1));
  expect([(await ok(payee.get('/me/notifications'))).unreadCount, await markRead(payee)]).toEqual([1, 0]);
});

describe('a stream', () => {
  test("brings one's own news from another server, with the count and the balance", async () => {
    const [payer, payee, bystander] = await site.signUpMany(3);
    await ok(payer.pay(payee, 1, { note: 'Before' }));
    const [stream, payers, bystanders] = await Promise.all(
      [payee, payer, bystander].map((person) => listen(second.admit(person))),
    );
    expect(stream.headers.get('content-type')).toBe('text/event-stream');
    await ok(payer.pay(payee, 2, { note: 'x\n\nevent: signed_out\ndata: {}\n\n', audience: 'public' }));
    await expect.poll(stream.status, PATIENTLY).toEqual({ unreadCount: 2, balance: 503 });
    expect(stream.notifications()).toEqual((await payee.notifications()).slice(0, 1));
    await markRead(payee);
    await expect.poll(stream.status, PATIENTLY).toEqual({ unreadCount: 0, balance: 503 });
    expect([payers.status(), payers.notifications(), bystanders.notifications()]).toEqual([
      { unreadCount: 0, balance: 497 },
      [],
      [],
    ]);
  });

  test('counts again when an older notification is withdrawn', async () => {
    const [fickle, person] = await site.signUpMany(2);
    await ok(fickle.relate(person, 'friend'));
    await ok(fickle.request(person, 1));
    const stream = await listen(person);
    await expect.poll(stream.status, PATIENTLY).toMatchObject({ unreadCount: 2 });
    await ok(fickle.relate(person, 'none'));
    await expect.poll(stream.status, PATIENTLY).toMatchObject({ unreadCount: 1 });
  });

  test.each([
    ['the other party blocks their author', (party, author) => party.relate(author, 'blocked')],
    ['their author blocks the other party', (party, author) => author.relate(party, 'blocked')],
    ['their author leaves', (_party, author) => author.delete('/me')],
  ])('counts no like or comment after %s', async (_how, hide) => {
    const [person, party, author] = await site.signUpMany(3);
    const payment = await ok(person.pay(party, 1, { audience: 'public' }));
    await ok(author.like(payment));
    await ok(author.comment(payment, 'Hello'));
    await ok(party.comment(payment, 'Thanks'));
    const stream = await listen(person);
    await expect.poll(stream.status, PATIENTLY).toMatchObject({ unreadCount: 3 });
    await ok(hide(party, author));
    await expect.poll(stream.status, PATIENTLY).toMatchObject({ unreadCount: 1 });
    expect(await person.notifications()).toMatchObject([{ comment: { text: 'Thanks' } }]);
  });

  test('goes on after its last event, even if that was no notification, and through many pages', async () => {
    const [payer, payee] = await site.signUpMany(2);
    const lastId = await (await listen(payee)).hangUp();
    const paid = await times(205, () => ok(payer.pay(payee, 1)));
    const stream = await listen(
      second.admit(payee),
      { 'last-event-id': lastId },
      '?lastNotificationID=999999999',
    );
    await expect.poll(stream.status, PATIENTLY).toEqual({ unreadCount: 205, balance: 705 });
    expect(stream.notifications().map(({ transaction }) => transaction.id)).toEqual(
      idsOf(paid).sort((a, b) => a - b),
    );

    const fromTheFuture = await listen(payee, { 'last-event-id': '999999999' });
    await ok(payer.pay(payee, 1));
    await expect.poll(fromTheFuture.notifications, PATIENTLY).toHaveLength(1);
    await refused(
      payee.send('GET', '/me/notifications/stream', undefined, { 'last-event-id': 'x' }),
      400,
      'invalid_field',
      'Last-Event-ID',
    );
  });

  test('misses and repeats nothing while two servers write and it hops between them', async () => {
    const [star, ...fans] = await site.signUpMany(7);
    const payment = await ok(star.pay(fans[0], 1, { audience: 'public' }));
    const streams = [await listen(star)];
    for (const round of [0, 1, 2]) {
      const writing = times(24, (n) => {
        const fan = n % 2 ? fans[n % 6] : second.admit(fans[n % 6]);
        return ok(n % 4 < 2 ? fan.pay(star, 1) : fan.comment(payment, 'Hi'));
      });
      await expect.poll(streams[round].notifications, { ...PATIENTLY, interval: 5 }).not.toEqual([]);
      const lastId = await streams[round].hangUp();
      streams.push(await listen(round % 2 ? star : second.admit(star), { 'last-event-id': lastId }));
      await writing;
    }
    const heard = () => idsOf(streams.flatMap((stream) => stream.notifications()));
    await expect.poll(heard, PATIENTLY).toEqual(idsOf(await star.notifications()).reverse());
    expect(heard()).toHaveLength(72);
  });

  test('waits for a notification whose commit is slow, and is not passed by a later one', async () => {
    const [star, fan] = await site.signUpMany(2);
    const payment = await ok(star.pay(fan, 1));
    const stream = await listen(second.admit(star));
    const { later } = await site.database.transaction(async ({ queries }) => {
      await queries
        .selectFrom('ledger_accounts')
        .select('id')
        .where('id', '=', star.id)
        .forUpdate()
        .execute();
      await queries
        .insertInto('notifications')
        .values({ user_id: star.id, type: 'slow', actor_id: fan.id, created_at: 2 ** 40 })
        .execute();
      const later = Promise.all([ok(fan.like(payment)), ok(fan.relate(star, 'friend'))]);
      await new Promise((resolve) => setTimeout(resolve, 450));
      return { later };
    });
    await later;
    await expect
      .poll(() => stream.notifications().map(({ type }) => type), PATIENTLY)
      .toEqual(['slow', expect.any(String), expect.any(String)]);
  });

  test.each([
    ['signing out', (person) => ok(person.post('/logout'))],
    ['deleting the account', (person) => ok(person.delete('/me'))],
    ['expiry', () => passSeconds(30 * 86_400)],
  ])('ends with its sign-in, on %s, and says nothing more', async (_how, end) => {
    const [payer, person] = await site.signUpMany(2);
    const stream = await listen(second.admit(person));
    await end(person);
    await payer.pay(person, 1);
    expect([await stream.ended, stream.events.at(-1).event, stream.notifications()]).toEqual([
      'ended',
      'signed_out',
      [],
    ]);
  });

  test('ends cleanly when its server stops', async () => {
    const leaving = await startSite({ databaseUrl: site.databaseUrl });
    const stream = await listen(await leaving.signUp());
    await leaving.app.close();
    expect([await stream.ended, stream.events.at(-1).event]).toEqual([
      'ended',
      expect.stringMatching(/ping|status/),
    ]);
  });

  test('is one of at most 50 of its account, and hanging up frees its place', async () => {
    const person = await site.signUp();
    const streams = await times(MAX_STREAMS_PER_ACCOUNT, () => listen(person));
    await refused(person.get('/me/notifications/stream'), 429, 'too_many_streams');
    await Promise.all(streams.map((stream) => stream.hangUp()));
    await expect.poll(() => listen(person), PATIENTLY).toHaveProperty('events');
  });
});

test('they are kept for 90 days', async () => {
  const [payer, payee] = await site.signUpMany(2);
  passSeconds(0);
  await ok(payer.pay(payee, 1));
  const countAfter = async (seconds) => {
    passSeconds(seconds);
    await deleteOldNotifications(site.database);
    return (
      await site.queries.selectFrom('notifications').select('id').where('user_id', '=', payee.id).execute()
    ).length;
  };
  expect([await countAfter(90 * 86_400), await countAfter(1)]).toEqual([1, 0]);
});

test("a stream that asks hears of a friend's transaction on any server, and never of one that it may not see", async () => {
  const [viewer, friend, third, blocker, witness, stranger] = await site.signUpMany(6);
  for (const person of [viewer, witness]) await person.befriend(friend);
  await ok(blocker.relate(viewer, 'blocked'));
  const follow = (person) => listen(second.admit(person), {}, '?feed=friends');
  const streams = [await follow(viewer), await listen(second.admit(viewer)), await follow(witness)];
  const counts = () => streams.map(({ events }) => events.filter(({ event }) => event === 'feed').length);
  for (const stream of streams) await expect.poll(stream.status, PATIENTLY).toBeDefined();

  await ok(friend.pay(third, 1, { audience: 'private' }));
  await ok(friend.request(third, 1, { audience: 'public' }));
  await ok(third.pay(stranger, 1, { audience: 'public' }));
  await ok(blocker.pay(friend, 1, { audience: 'public' }));
  await expect.poll(counts, PATIENTLY).toEqual([0, 0, 1]);
  await ok(viewer.pay(friend, 1, { audience: 'public' }));
  await expect.poll(counts, PATIENTLY).toEqual([0, 0, 2]);
  await ok(third.pay(friend, 1, { audience: 'friends' }));
  await expect.poll(counts, PATIENTLY).toEqual([1, 0, 3]);
});

test('the feed is no longer looked at once its last follower has gone', async () => {
  let looks = 0;
  const counting = site.queries.withPlugin({
    transformQuery({ node }) {
      looks += 1;
      return node;
    },
    transformResult: async ({ result }) => result,
  });
  const followers = new FeedFollowers(new FeedNews(counting), (error) => expect.unreachable(error));
  const stream = new NotificationStream({ accountId: 1 }, 0);
  followers.add(stream);
  followers.lookIfDue();
  await expect.poll(() => looks).toBe(1);
  await once(stream.body.destroy(), 'close');
  await sleep(1200);
  followers.lookIfDue();
  await followers.close();
  expect(looks).toBe(1);
});

test("a block leaves the news of its person's reactions on other transactions", async () => {
  const [person, payee, blocker, author] = await site.signUpMany(4);
  await ok(author.like(await ok(person.pay(payee, 1, { audience: 'public' }))));
  await ok(author.comment(await ok(person.pay(author, 1)), 'Thanks'));
  await ok(person.pay(blocker, 1, { audience: 'public' }));
  await ok(blocker.relate(author, 'blocked'));
  expect((await person.notifications()).map(({ type }) => type)).toEqual(['comment', 'like']);
});
