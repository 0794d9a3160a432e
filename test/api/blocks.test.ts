import { expect, test } from 'vitest';
import { MAX_BLOCKS } from '../../src/people/blocks.ts';
import { ok, refused } from '../support/caller.ts';
import { startSite } from '../support/site.ts';
import { times } from '../support/waiting.ts';

const site = await startSite();
const idsOf = (people) => people.map(({ id }) => id);
const found = async (viewer, query) => idsOf((await ok(viewer.get(`/profiles?query=${query}`))).profiles);

test('a block ends the friendship and the pending requests, silently, and only the blocker lifts it', async () => {
  const [blocker, blocked, third] = await site.signUpMany(3);
  await blocker.befriend(blocked);
  const requests = [await ok(blocker.request(blocked, 1)), await ok(blocked.request(blocker, 1))];
  const untouched = await ok(third.request(blocker, 1));
  const told = idsOf(await blocked.notifications());

  for (const _again of [1, 2])
    expect((await ok(blocker.relate(blocked, 'blocked'))).profile).toMatchObject({
      relationship: 'blocked',
      friendsCount: 0,
    });
  for (const { id } of requests)
    expect((await ok(blocked.get(`/transactions/${id}`))).status).toBe('cancelled');
  expect(await blocker.idsAt('/transactions/outstanding')).toEqual([untouched.id]);
  expect(told).toEqual(expect.arrayContaining(idsOf(await blocked.notifications())));
  expect(idsOf((await ok(blocker.get('/me/blocked'))).people)).toEqual([blocked.id]);
  expect((await ok(blocked.get('/me/blocked'))).people).toEqual([]);
  expect([
    (await ok(blocker.get('/me/export'))).blocked,
    (await ok(blocked.get('/me/export'))).blocked,
  ]).toMatchObject([[{ id: blocked.id }], []]);

  await refused(blocked.relate(blocker, 'none'), 404, 'user_not_found');
  await refused(blocker.relate(blocked, 'friend'), 403, 'user_blocked');
  await refused(blocker.pay(blocked, 1), 403, 'user_blocked', 'targetID');
  await refused(
    blocker.post('/transactions/challenge', { targetID: blocked.id, amount: 1, note: 'n' }),
    403,
    'user_blocked',
    'targetID',
  );
  expect((await ok(blocker.relate(blocked, 'none'))).profile.relationship).toBe('none');
  await ok(blocked.pay(blocker, 1));
  await refused(blocker.relate(blocker, 'blocked'), 400, 'self_relationship', 'userID');
});

test('to the blocked person, the blocker answers exactly as an id that is nobody', async () => {
  const [blocker, blocked] = await site.signUpMany(2);
  await ok(blocker.relate(blocked, 'blocked'));
  const answersFor = async ({ id }) => {
    const answers = [
      await blocked.get(`/profiles/${id}`),
      await blocked.get(`/profiles/${id}/friends`),
      await blocked.get(`/transactions?feed=user&partyID=${id}`),
      await blocked.get(`/transactions?feed=betweenUs&partyID=${id}`),
      await blocked.pay({ id }, 1),
      await blocked.pay({ id }, 9000),
      await blocked.request({ id }, 1),
      await blocked.split(1, [{ targetID: id }]),
      await blocked.post('/transactions/challenge', { targetID: id, amount: 1, note: 'n' }),
      ...(await Promise.all(['friend', 'none', 'blocked'].map((wish) => blocked.relate({ id }, wish)))),
    ];
    return answers.map(({ status, text }) => `${status} ${text.replace(`id ${id}`, 'id')}`);
  };
  const answers = await answersFor(blocker);
  expect(answers).toEqual(await answersFor({ id: 999_999 }));
  expect(answers.filter((answer) => !answer.startsWith('404'))).toEqual([]);
});

test("neither finds the other by any kind of search, or in a friend's list", async () => {
  const [one, other, friend] = await site.signUpMany(3);
  await ok(one.put('/me', { firstName: `Zed${one.username}` }));
  await ok(other.put('/me', { firstName: `Zed${other.username}` }));
  for (const person of [one, other]) await person.befriend(friend);
  await ok(one.relate(other, 'blocked'));
  for (const [viewer, hidden] of [
    [one, other],
    [other, one],
  ]) {
    const { username } = hidden;
    for (const query of [username, username.slice(0, -2), `${username}x`, `zed${username}`])
      expect([await found(viewer, query), await found(friend, query)]).toEqual([[], [hidden.id]]);
    expect(idsOf((await ok(viewer.get(`/profiles/${friend.id}/friends`))).friends)).toEqual([viewer.id]);
  }
});

test('a payment that was made before the block is still repeated by its key', async () => {
  const [payer, payee] = await site.signUpMany(2);
  const pay = () => ok(payer.pay(payee, 1, {}, { 'idempotency-key': 'k' }));
  const first = await pay();
  await ok(payee.relate(payer, 'blocked'));
  expect(await pay()).toEqual(first);
});

test('amid requests, befriending and comments on another server, nothing outlasts the block', async () => {
  const second = await startSite({ databaseUrl: site.databaseUrl });
  for (const _round of [1, 2, 3]) {
    const [blocker, blocked] = await site.signUpMany(2);
    const payment = await ok(blocked.pay(blocker, 1));
    const pest = second.admit(blocked);
    const acts = [
      () => pest.request(blocker, 1),
      () => pest.relate(blocker, 'friend'),
      () => pest.comment(payment, 'hey'),
    ];
    const answers = await times(24, (n) => (n === 8 ? blocker.relate(blocked, 'blocked') : acts[n % 3]()));
    expect(answers.filter(({ status }) => status >= 500)).toEqual([]);
    expect(await blocker.idsAt('/transactions/outstanding')).toEqual([]);
    expect((await ok(blocker.get('/me/friend-requests'))).people).toEqual([]);
    expect(
      (await blocker.notifications()).filter(({ type }) => ['comment', 'friend_request'].includes(type)),
    ).toEqual([]);
  }
});

test("a block with a party hides a third person's comment from everyone, and the parties keep seeing each other's", async () => {
  const [payer, payee, heckler, stranger] = await site.signUpMany(4);
  const payment = await ok(payer.pay(payee, 1, { audience: 'public' }));
  for (const author of [heckler, payee]) await ok(author.comment(payment, author.username));
  await ok(heckler.like(payment));
  await ok(heckler.relate(payer, 'blocked'));
  await ok(payee.relate(payer, 'blocked'));
  for (const viewer of [payer, payee, stranger]) {
    expect((await ok(viewer.get(`/transactions/${payment.id}/comments`))).comments).toMatchObject([
      { text: payee.username },
    ]);
    expect(await ok(viewer.get(`/transactions/${payment.id}`))).toMatchObject({
      likesCount: 0,
      commentsCount: 1,
    });
  }
  expect((await payee.notifications()).flatMap(({ comment }) => comment ?? [])).toEqual([]);
});

test("two onlookers with a block do not see each other's likes and comments, while everyone else does", async () => {
  const [payer, payee, one, other] = await site.signUpMany(4);
  const payment = await ok(payer.pay(payee, 1, { audience: 'public' }));
  for (const fan of [one, other]) await Promise.all([ok(fan.like(payment)), ok(fan.comment(payment, 'Hi'))]);
  await ok(one.relate(other, 'blocked'));
  for (const [viewer, seen] of [
    [one, [one]],
    [other, [other]],
    [payer, [one, other]],
  ]) {
    const read = (rest) => ok(viewer.get(`/transactions/${payment.id}${rest}`));
    expect(await read('')).toMatchObject({ likesCount: seen.length, commentsCount: seen.length });
    expect((await read('/comments')).comments.map(({ author }) => author.id)).toEqual(idsOf(seen));
    expect(new Set(idsOf((await read('/likes')).people))).toEqual(new Set(idsOf(seen)));
  }
});

test('whoever blocks first can be blocked back through a transaction, and each lifts only their own', async () => {
  const [pest, victim, onlooker] = await site.signUpMany(3);
  const { id } = await ok(pest.pay(victim, 0.01, { audience: 'public' }));
  await ok(pest.relate(victim, 'blocked'));
  await refused(onlooker.post(`/transactions/${id}/block`), 403, 'not_allowed');
  for (const _again of [1, 2]) await ok(victim.post(`/transactions/${id}/block`));
  await ok(pest.relate(victim, 'none'));
  await refused(pest.request(victim, 1), 404, 'user_not_found', 'targetID');
  await refused(pest.relate(victim, 'none'), 404, 'user_not_found');
  await ok(victim.relate(pest, 'none'));
  await ok(pest.request(victim, 1));
});

test('blocks go with either account', async () => {
  const [first, leaver, last] = await site.signUpMany(3);
  await ok(first.relate(leaver, 'blocked'));
  await ok(leaver.relate(last, 'blocked'));
  await ok(leaver.delete('/me'));
  const blocks = site.queries
    .selectFrom('blocks')
    .selectAll()
    .where('blocker_id', 'in', [first.id, leaver.id]);
  expect(await blocks.execute()).toEqual([]);
});

test('there is a limit, and unblocking makes room', async () => {
  const [blocker, one, other] = await site.signUpMany(3);
  for (let start = 1; start < MAX_BLOCKS; start += 1111) {
    const ids = Array.from({ length: 1111 }, (_, n) => 1e6 + start + n);
    const user = (id) => ({
      id,
      username: `${id}`,
      username_key: `${id}`,
      handle: Buffer.from(`${id}`),
      created_at: 0,
      updated_at: 0,
    });
    await site.database.transaction(async ({ queries }) => {
      await queries.insertInto('users').values(ids.map(user)).execute();
      await queries
        .insertInto('blocks')
        .values(ids.map((id) => ({ blocker_id: blocker.id, blocked_id: id, created_at: 0 })))
        .execute();
    });
  }
  await ok(blocker.relate(one, 'blocked'));
  await refused(blocker.relate(other, 'blocked'), 409, 'too_many_blocks');
  await ok(blocker.relate(one, 'none'));
  await ok(blocker.relate(other, 'blocked'));
});
