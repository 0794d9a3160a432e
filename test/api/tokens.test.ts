// What a program can do with a token, and what ends one. `test/http/token-access.test.ts` has the routes that it reaches.
import { expect, test } from 'vitest';
import { actorForAccount } from '../../src/actors/members.ts';
import { tokenActor } from '../../src/actors/tokens.ts';
import { CreateTransaction } from '../../src/payments/commands/kinds/create-transaction.ts';
import { faultsAfter, faultsOf } from '../support/audit-faults.ts';
import { countStatuses, ok, refused } from '../support/caller.ts';
import { passSeconds } from '../support/clock.ts';
import { queueOn, setRole, setSuspended } from '../support/commands.ts';
import { listen } from '../support/event-stream.ts';
import { actingFor, addMember, openAccount } from '../support/shared-accounts.ts';
import { buy, closeOrder, listItem } from '../support/shop.ts';
import { startSite } from '../support/site.ts';
import { signUpStaff } from '../support/staff.ts';
import { changeOrder, daily, makeOrder } from '../support/standing-orders.ts';
import { createOneArmStudy, joinAndSignUp } from '../support/studies.ts';
import { botOf, withToken } from '../support/tokens.ts';

const DAY = 24 * 3600;
const site = await startSite();
const twin = await startSite({ databaseUrl: site.databaseUrl });
const organiser = await signUpStaff(site);

const tokensOf = async (owner, query = '') => (await ok(owner.get(`/me/tokens${query}`))).tokens;
const isOver = (answer) => refused(answer, 403, 'token_limit', 'amount');
const isBeyond = (answer) => refused(answer, 403, 'not_allowed');
const hasEnded = (bot) => refused(bot.get('/me'), 401, 'not_signed_in');

test('a token is shown once, stored as a hash, listed, logged and exported, and it expires', async () => {
  const [owner, payee] = await site.signUpMany(2);
  const bot = await botOf(owner, ['pay', 'read'], { name: ' Tips 🤖 ', dailyLimit: '7.50', days: 1 });
  const [made] = await tokensOf(owner);
  expect(made).toEqual({
    id: bot.tokenID,
    name: 'Tips 🤖',
    scopes: ['read', 'pay'],
    dailyLimit: 7.5,
    limitLeft: 7.5,
    dateCreated: expect.any(Number),
    dateExpires: made.dateCreated + DAY,
    dateLastUsed: null,
  });
  expect(JSON.stringify(await site.queries.selectFrom('tokens').selectAll().execute())).not.toContain(
    bot.token.slice(8),
  );
  expect((await owner.events())[0]).toMatchObject({ type: 'token_created', subjectName: 'Tips 🤖' });

  await ok(bot.pay(payee, 2));
  const [{ dateLastUsed }] = await tokensOf(owner);
  expect(dateLastUsed).toBeGreaterThanOrEqual(made.dateCreated);
  passSeconds(5);
  await bot.me();
  expect(await ok(owner.get('/me/export'))).toMatchObject({
    tokens: [{ id: made.id, dateLastUsed, limitLeft: 5.5 }],
    tokenPayments: [{ tokenID: made.id, amount: 2 }],
  });
  passSeconds(60);
  await bot.me();
  expect((await tokensOf(owner))[0].dateLastUsed).toBeGreaterThan(dateLastUsed + 60);
  passSeconds(DAY);
  await hasEnded(bot);
});

test('bad input makes no token, and a person has at most 20', async () => {
  const owner = await site.signUp();
  const make = (more) => owner.post('/me/tokens', { name: 'Bot', scopes: ['read'], ...more });
  await refused(make({ name: ' ' }), 400, 'invalid_field', 'name');
  await refused(make({ scopes: [] }), 400, 'invalid_field', 'scopes');
  expect((await make({ scopes: ['manage'] })).status).toBe(400);
  await refused(make({ scopes: ['pay'] }), 400, 'missing_field', 'dailyLimit');
  await refused(make({ scopes: ['pay'], dailyLimit: 1.005 }), 400, 'invalid_field', 'dailyLimit');
  await refused(make({ days: 366 }), 400, 'invalid_field', 'days');
  await refused(make({ scopes: ['grant'], dailyLimit: 1 }), 403, 'not_allowed', 'scopes');
  const answers = await Promise.all(Array.from({ length: 21 }, () => make({})));
  expect(countStatuses(answers)).toEqual({ 200: 20, 409: 1 });
  const all = await tokensOf(owner);
  expect(await tokensOf(owner, `?limit=2&lastTokenID=${all[0].id}`)).toEqual(all.slice(1, 3));
});

test('where paying and asking share a route, each needs its own scope, and no token signs or schedules', async () => {
  const [owner, other] = await site.signUpMany(2);
  const [payer, asker] = [await botOf(owner, ['pay']), await botOf(owner, ['request'])];
  const request = await ok(other.request(owner, 1));
  const sale = await ok(buy(other, await listItem(owner)));
  await isBeyond(asker.pay(other, 1));
  await isBeyond(asker.answer(request, 'approve'));
  await isBeyond(closeOrder(asker, sale, 'cancel'));
  await isBeyond(payer.request(other, 1));
  await isBeyond(payer.answer(request, 'deny'));
  await isBeyond(closeOrder(payer, sale, 'fulfil'));
  await ok(asker.request(other, 1));
  await ok(asker.answer(request, 'deny'));
  await ok(closeOrder(payer, sale, 'cancel'));

  const payment = { targetID: other.id, amount: 1, note: 'test' };
  await isBeyond(payer.post('/transactions', { ...payment, assertion: await owner.sign(payment) }));
  const order = await makeOrder(owner, other, 1, { schedule: daily() });
  const both = await botOf(owner, ['request', 'pay']);
  await ok(changeOrder(both, order, 'pause'));
  await isBeyond(changeOrder(both, order, 'resume'));
});

test("its limit covers any 24 hours, a retry counts once, and the account's own limit applies too", async () => {
  const [owner, payee] = await site.signUpMany(2);
  const bot = await botOf(owner, ['pay'], { dailyLimit: 10 });
  await ok(owner.put('/me/settings', { unsignedDailyLimit: 15 }));
  for (const _try of [1, 2]) await ok(bot.pay(payee, 6, {}, { 'idempotency-key': 'once' }));
  expect((await isOver(bot.pay(payee, 4.01))).body.error).toContain('leaves 4.00');
  await ok(owner.pay(payee, 6));
  await refused(bot.pay(payee, 4), 403, 'signature_required', 'amount');
  await ok(bot.pay(payee, 3));
  passSeconds(DAY - 60);
  await isOver(bot.pay(payee, 2));
  passSeconds(60);
  await ok(bot.pay(payee, 10));
});

test('no race on two servers passes its limit, whichever accounts it acts for', async () => {
  const [owner, ...payees] = await site.signUpMany(4);
  const accounts = [owner, await openAccount(owner, 20), await openAccount(owner, 20)];
  const bot = await botOf(owner, ['pay'], { dailyLimit: 10 });
  const calls = [];
  for (const [place, account] of accounts.entries()) {
    const payee = payees[place];
    const server = { url: [site, twin, site][place].url, origin: owner.origin };
    const caller = actingFor(withToken(server, owner, bot.token), account);
    const [item, request] = [await listItem(payee, { price: 3 }), await ok(payee.request(account, 3))];
    const received = await ok(payee.pay(account, 3));
    calls.push(
      () => caller.pay(payee, 3),
      () => caller.answer(request, 'approve'),
      () => caller.refund(received),
      () => buy(caller, item),
    );
  }
  const answers = await Promise.all(calls.map((call) => call()));
  expect(answers.map(({ body }) => body.code).filter(Boolean)).toEqual(Array(9).fill('token_limit'));
  expect(await tokensOf(owner)).toMatchObject([{ limitLeft: 1 }]);
});

test('two payments that start together on two servers, and share no party, still share its limit', async () => {
  const [owner, ...payees] = await site.signUpMany(3);
  const accounts = [await openAccount(owner, 20), await openAccount(owner, 20)];
  const queues = [queueOn(site.database), queueOn(twin.database)];
  // The first round may only open the connections.
  for (const _round of [1, 2, 3]) {
    const token = {
      id: (await botOf(owner, ['pay'], { dailyLimit: 5 })).tokenID,
      scopes: ['pay'],
      dailyLimit: 500,
    };
    const caller = { id: 0, userId: owner.id, verifiedAt: 0, token };
    const actors = await Promise.all(accounts.map(({ id }) => actorForAccount(site.queries, caller, id)));
    const outcomes = await Promise.allSettled(
      actors.map((actor, place) =>
        queues[place].submit(
          CreateTransaction.from(actor, { targetID: payees[place].id, amount: 3, note: 'n' }),
        ),
      ),
    );
    expect(outcomes.flatMap(({ reason }) => reason?.code ?? [])).toEqual(['token_limit']);
  }
});

test("for a shared account it has no more than its scopes and its owner's role", async () => {
  const [owner, spender, viewer] = await site.signUpMany(3);
  const cafe = await openAccount(owner, 50);
  await addMember(owner, cafe, spender, 'spender', 5);
  await addMember(owner, cafe, viewer, 'viewer');
  const till = actingFor(await botOf(spender, ['read', 'pay']), cafe);
  await ok(till.pay(viewer, 5));
  expect(await till.balance()).toBe(45);
  await refused(till.pay(viewer, 1), 403, 'spender_limit', 'amount');
  await isBeyond(actingFor(await botOf(viewer, ['pay']), cafe).pay(owner, 1));
  await isBeyond(actingFor(await botOf(owner, ['request']), cafe).pay(viewer, 1));
  await isBeyond(cafe.post('/me/tokens', { name: 'Bot', scopes: ['read'] }));
});

test('a grant counts with its total, and a lost role ends only the tokens that grant', async () => {
  const [owner, people] = [await signUpStaff(site), await site.signUpMany(2)];
  const [bot, reader] = [await botOf(owner, ['grant'], { dailyLimit: 10 }), await botOf(owner, ['read'])];
  const grant = (amount) =>
    bot.post('/admin/grants', { amount, note: 'Prize', userIDs: people.map(({ id }) => id) });
  expect(await ok(grant(3))).toMatchObject({ count: 2 });
  await isOver(grant(2.01));
  await ok(grant(2));
  expect(await faultsOf(site.queries)).toEqual([]);
  expect(await faultsAfter(site, `update profiles set role = null where user_id = ${owner.id}`)).toEqual([
    `Account ${owner.id} has a token that can grant, yet is no organiser.`,
  ]);
  expect(await faultsAfter(site, `update tokens set daily_limit = 999 where id = ${bot.tokenID}`)).toEqual([
    expect.stringContaining('move 10.00'),
  ]);
  expect(
    await faultsAfter(site, `update token_spendings set amount = 1 where token_id = ${bot.tokenID}`),
  ).toHaveLength(2);
  expect(await faultsAfter(site, `update users set suspended_at = 1 where id = ${owner.id}`)).toContain(
    `Account ${owner.id} has a token, yet is shared, closed or suspended.`,
  );

  await setRole(site, owner, 'moderator');
  await hasEnded(bot);
  await reader.me();
  expect((await owner.events())[0]).toMatchObject({ type: 'token_revoked', reason: 'role_lost' });
});

test('revoking ends its stream on another server, and a payment that was already admitted', async () => {
  const [owner, payee] = await site.signUpMany(2);
  const bot = await botOf(owner, ['read', 'pay']);
  const stream = await listen(twin.visitor(), { authorization: `Bearer ${bot.token}` });
  const actor = tokenActor(owner.id, { id: bot.tokenID, scopes: ['pay'], dailyLimit: 10_000 });
  const pay = () =>
    queueOn(site.database).submit(
      CreateTransaction.from(actor, { targetID: payee.id, amount: 1, note: 'n' }),
    );
  await pay();
  await ok(owner.delete(`/me/tokens/${bot.tokenID}`));
  await expect(pay()).rejects.toMatchObject({ status: 401 });
  await hasEnded(bot);
  await stream.ended;
  expect(stream.events.at(-1).event).toBe('signed_out');
  expect((await owner.events())[0]).toMatchObject({ type: 'token_revoked', subjectName: 'Bot' });
});

test('a recovery, a suspension and a deletion end tokens for good, and a sign-out does not', async () => {
  const people = await site.signUpMany(4);
  const [recovered, suspended, deleted, signedOut] = people;
  const bots = await Promise.all(people.map((person) => botOf(person, ['read', 'pay'])));
  await ok(bots[2].pay(signedOut, 1));
  const recovering = site.elsewhere(recovered);
  await ok(recovering.recover((await recovered.recoveryCodes())[0]));
  await ok(recovering.addPasskey());
  await setSuspended(site, suspended, true);
  await setSuspended(site, suspended, false);
  await ok(deleted.delete('/me'));
  await ok(signedOut.post('/logout'));
  for (const bot of bots.slice(0, 3)) await hasEnded(bot);
  await bots[3].me();
  expect(
    await site.queries
      .selectFrom('token_spendings')
      .selectAll()
      .where('token_id', '=', bots[2].tokenID)
      .execute(),
  ).toEqual([]);
  expect(JSON.stringify(await site.store.find('securityEvents', { userId: deleted.id }))).not.toContain(
    'Bot',
  );
});

test("a token's payment is not recorded as a study participant's own", async () => {
  await ok(organiser.signIn());
  const participant = await joinAndSignUp(site, await createOneArmStudy(organiser));
  const bot = await botOf(participant, ['pay']);
  const count = async () => (await site.queries.selectFrom('study_actions').select('id').execute()).length;
  const before = await count();
  await ok(bot.pay(organiser, 1));
  expect(await count()).toBe(before);
  await ok(participant.pay(organiser, 1));
  expect(await count()).toBe(before + 1);
});
