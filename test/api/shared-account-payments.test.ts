// What members do for a shared account, and who learns of it.
import { describe, expect, test } from 'vitest';
import { actorForAccount } from '../../src/actors/members.ts';
import { lockAccounts } from '../../src/ledger/accounts.ts';
import { CreateTransaction } from '../../src/payments/commands/kinds/create-transaction.ts';
import { verifyReceipt } from '../../src/receipts/index.ts';
import { faultsOf } from '../support/audit-faults.ts';
import { ok, refused } from '../support/caller.ts';
import { passSeconds } from '../support/clock.ts';
import { queueOn, setSuspended } from '../support/commands.ts';
import { listen } from '../support/event-stream.ts';
import { actingFor, addMember, openAccount, removeMember, setMember } from '../support/shared-accounts.ts';
import { buy, listItem } from '../support/shop.ts';
import { startSite } from '../support/site.ts';
import { signUpStaff } from '../support/staff.ts';
import {
  daily,
  makeOrder,
  makeSignedOrder,
  readOrder,
  runDueOrders,
  sendOrder,
} from '../support/standing-orders.ts';
import { PATIENTLY } from '../support/waiting.ts';

let admittedCount = 0;
const site = await startSite({}, (app) =>
  app.addHook('preHandler', async () => {
    admittedCount++;
  }),
);
const twin = await startSite({ databaseUrl: site.databaseUrl });

/** `cafe` is its owner acting for it, and `till` its spender. It has 100. */
async function openCafe(dailyLimit?: number) {
  const [owner, spender, baker] = await site.signUpMany(3);
  const cafe = await openAccount(owner, 100);
  return { owner, spender, baker, cafe, till: await addMember(owner, cafe, spender, 'spender', dailyLimit) };
}

describe("a spender's limit", () => {
  test('it counts all that they pay in 24 hours, signed or not, and nothing of anyone else', async () => {
    const { owner, spender, baker, cafe, till } = await openCafe(20);
    await ok(cafe.pay(baker, 30));
    await ok(spender.pay(baker, 30));
    const paid = await ok(till.paySigned(baker, 15));
    await ok(baker.post(`/transactions/${paid.id}/refund`, {}));
    const { body } = await refused(till.paySigned(baker, 5.01), 403, 'spender_limit', 'amount');
    expect(body.error).toContain('leaves 5.00');
    expect((await ok(spender.get(`/accounts/${cafe.id}`))).account).toMatchObject({ limitLeft: 5 });
    await ok(till.request(baker, 50));

    await ok(removeMember(owner, cafe, spender));
    await ok(setMember(owner, cafe, spender, 'spender', 20));
    await refused(till.pay(baker, 6), 403, 'spender_limit', 'amount');
    await ok(till.pay(baker, 5));
    passSeconds(24 * 3600 - 60);
    await refused(till.pay(baker, 0.01), 403, 'spender_limit', 'amount');
    passSeconds(60);
    await ok(till.pay(baker, 20));
    await ok(owner.reauthenticate());
    await ok(setMember(owner, cafe, spender, 'spender', null));
    await ok(till.pay(baker, 21));
  });

  test('no race of payments, approvals, refunds and purchases on two servers passes it', async () => {
    const { spender, baker, cafe, till } = await openCafe(10);
    const item = await listItem(baker, { price: 3 });
    const calls = [];
    for (const member of [till, actingFor(twin.admit(spender), cafe)]) {
      const [request, payment] = [await ok(baker.request(cafe, 3)), await ok(baker.pay(cafe, 3))];
      calls.push(
        () => member.pay(baker, 3),
        () => member.answer(request, 'approve'),
        () => member.post(`/transactions/${payment.id}/refund`, {}),
        () => buy(member, item),
      );
    }
    const codes = (await Promise.all(calls.map((call) => call()))).map(({ body }) => body.code ?? 'paid');
    expect(codes.sort()).toEqual([...Array(3).fill('paid'), ...Array(5).fill('spender_limit')]);
    expect(await cafe.balance()).toBe(97);
  });

  test('nor does a race of their standing orders with their payments', async () => {
    const { baker, cafe, till } = await openCafe(10);
    for (const make of [makeOrder, makeSignedOrder, makeOrder]) await make(till, baker, 4);
    passSeconds(3600);
    await Promise.all([runDueOrders(site), runDueOrders(twin), till.pay(baker, 4)]);
    expect(await cafe.balance()).toBe(92);
  });

  test('a retry uses up none of it', async () => {
    const { baker, till } = await openCafe(5);
    const pay = () => ok(till.pay(baker, 5, {}, { 'idempotency-key': 'once' }));
    expect(await pay()).toEqual(await pay());
    expect(await till.balance()).toBe(95);
  });
});

describe('a payment that is already waiting', () => {
  // biome-ignore format: This is a table.
  test.each([
    ['a removal', ({ owner, cafe, spender }) => ok(removeMember(owner, cafe, spender)), 'not_allowed'],
    ['a lower role', ({ owner, cafe, spender }) => ok(setMember(owner, cafe, spender, 'viewer')), 'not_allowed'],
    ['a lower limit', ({ owner, cafe, spender }) => ok(setMember(owner, cafe, spender, 'spender', 1)), 'spender_limit'],
    ["the member's suspension", ({ spender }) => setSuspended(site, spender, true), 'not_allowed'],
    ["the account's suspension", ({ cafe }) => setSuspended(site, cafe, true), 'not_allowed'],
    ['its closing', ({ owner, cafe }) => ok(owner.delete(`/accounts/${cafe.id}`)), 'not_allowed'],
  ])('is refused after %s', async (_name, change, code) => {
    const world = await openCafe(20);
    const { spender, baker, cafe } = world;
    const signIn = { id: (await spender.sessions())[0].id, userId: spender.id };
    const actor = await actorForAccount(site.queries, signIn, cafe.id);
    await change(world);
    const payment = CreateTransaction.from(actor, { targetID: baker.id, amount: 2, note: 'n' });
    await expect(queueOn(site.database).submit(payment)).rejects.toMatchObject({ code });
    expect(await baker.balance()).toBe(500);
  });

  // A real removal would wait for the lock that is held here, so its write stands in for it.
  test.skipIf(site.kind === 'sqlite')(
    "is refused, like any other change, if it waited for the account's lock",
    async () => {
      const { owner, spender, baker, cafe } = await openCafe();
      await ok(setMember(owner, cafe, spender, 'owner'));
      const partner = actingFor(spender, cafe);
      const answers = await site.database.untimedQueries.transaction().execute(async (queries) => {
        await lockAccounts(queries, [cafe.id]);
        admittedCount = 0;
        const answers = [
          partner.pay(baker, 1),
          partner.relate(baker, 'friend'),
          partner.put('/me', { firstName: 'Mine' }),
          partner.put('/me/settings', { unsignedDailyLimit: 0 }),
          removeMember(spender, cafe, owner),
        ];
        await expect.poll(() => admittedCount, PATIENTLY).toBe(answers.length);
        const membership = queries.deleteFrom('account_members').where('account_id', '=', cafe.id);
        await membership.where('user_id', '=', spender.id).execute();
        return answers;
      });
      for (const answer of answers) await refused(answer, 403, 'not_allowed');
      expect(await cafe.me()).toMatchObject({ balance: 100, firstName: null });
      expect((await ok(cafe.get('/me/settings'))).unsignedDailyLimit).toBeNull();
    },
  );
});

test("a member signs for the account with their own passkey, beyond the account's unsigned limit", async () => {
  const { owner, spender, baker, cafe, till } = await openCafe();
  await ok(cafe.put('/me/settings', { unsignedDailyLimit: 5 }));
  expect((await ok(owner.get('/me/settings'))).unsignedDailyLimit).toBeNull();
  await ok(cafe.pay(baker, 3));
  await refused(till.pay(baker, 3), 403, 'signature_required', 'amount');
  const paid = await ok(till.paySigned(baker, 30));
  const { statement } = await verifyReceipt(await ok(baker.get(`/transactions/${paid.id}/receipt`)));
  expect(statement).toMatchObject({ payer: { id: cafe.id, username: cafe.username }, amount: 30 });

  const payment = { targetID: baker.id, amount: 1, note: 'n' };
  for (const [signer, payer] of [
    [till, spender],
    [spender, till],
  ]) {
    const assertion = await signer.sign(payment);
    await refused(
      payer.post('/transactions', { ...payment, assertion }),
      403,
      'signature_mismatch',
      'assertion',
    );
  }
  passSeconds(301);
  await refused(cafe.put('/me/settings', { unsignedDailyLimit: null }), 403, 'reauthentication_required');
});

test("a member's standing orders stop when they may no longer pay", async () => {
  const { owner, spender, baker, cafe, till } = await openCafe();
  const ownersOrder = await makeOrder(cafe, baker, 1);
  for (const end of [
    () => setMember(owner, cafe, spender, 'viewer'),
    () => removeMember(owner, cafe, spender),
  ]) {
    await ok(setMember(owner, cafe, spender, 'spender'));
    const order = await makeOrder(till, baker, 1);
    await ok(end());
    expect(await readOrder(cafe, order)).toMatchObject({ status: 'stopped', stopReason: 'membership' });
  }
  expect((await readOrder(cafe, ownersOrder)).status).toBe('active');
});

test('members see who acted, and nobody else does', async () => {
  const { owner, spender, baker, cafe, till } = await openCafe();
  const [onlooker, organiser] = [await site.signUp(), await signUpStaff(site)];
  const audience = 'public';
  const paid = await ok(till.paySigned(baker, 1, { audience }));
  const approved = await ok(till.answer(await ok(baker.request(cafe, 2, { audience })), 'approve'));
  const asked = await ok(till.request(baker, 3, { audience }));
  const answered = await ok(baker.answer(asked, 'approve'));

  const bySpender = Array(3).fill({ by: { id: spender.id } });
  expect([paid, approved, asked]).toMatchObject(bySpender);
  const [feed, movements, statement] = ['/transactions?feed=user', '/me/movements', '/me/statement'];
  expect((await ok(cafe.get(`${feed}&limit=3`))).data).toMatchObject(bySpender);
  expect((await ok(cafe.get(`${movements}?limit=3`))).movements).toMatchObject(bySpender);
  const lines = (await owner.get(`${statement}?actingAs=${cafe.id}`)).text.trim().split('\r\n');
  expect(lines.map((line) => line.split(',').at(-1))).toEqual(['By', '', ...Array(3).fill(spender.username)]);

  const seen = await Promise.all([
    ...[feed, movements, statement, '/me/notifications', '/me/export'].map((path) => baker.get(path)),
    ...[baker, onlooker, owner].map((person) => person.get(`/transactions/${paid.id}`)),
    onlooker.get(`${feed}&partyID=${cafe.id}`),
    organiser.get(`/admin/transactions/${paid.id}`),
  ]);
  for (const { status, text } of [...seen, { status: 200, text: JSON.stringify(answered) }]) {
    expect([status, text]).toEqual([200, expect.stringContaining(cafe.username)]);
    expect(text).not.toContain(spender.username);
  }
});

test("the account's profile is its own", async () => {
  const { owner, baker, cafe } = await openCafe();
  await ok(cafe.put('/me', { firstName: 'Kiosk' }));
  expect((await ok(baker.get(`/profiles/${cafe.id}`))).profile.displayName).toBe('Kiosk');
  expect((await owner.me()).firstName).toBeNull();
});

test('the account gets no member past a block of their own', async () => {
  const { owner, spender, baker, cafe, till } = await openCafe();
  const third = await site.signUp();
  await third.befriend(baker);
  await cafe.befriend(third);
  const theirs = await ok(baker.pay(third, 1, { audience: 'public' }));
  const others = await ok(third.pay(spender, 1, { audience: 'public' }));
  await ok(baker.comment(others, 'Hi'));
  await ok(baker.like(others));
  const [incoming, outgoing] = [await ok(baker.request(cafe, 1)), await ok(cafe.request(baker, 1))];
  const split = await ok(cafe.split(1, [{ targetID: baker.id }]));
  await ok(baker.relate(owner, 'blocked'));

  const payment = { targetID: baker.id, amount: 1, note: 'n' };
  for (const call of [
    cafe.pay(baker, 1),
    cafe.request(baker, 1),
    sendOrder(cafe, baker, 1),
    cafe.post('/transactions/challenge', payment),
    cafe.post('/standing-orders/challenge', { ...payment, schedule: daily() }),
  ])
    await refused(call, 404, 'user_not_found', 'targetID');
  await refused(cafe.answer(incoming, 'approve'), 404, 'user_not_found', 'id');
  for (const call of [
    cafe.get(`/profiles/${baker.id}`),
    cafe.relate(baker, 'friend'),
    cafe.post('/reports', { userID: baker.id }),
  ])
    await refused(call, 404, 'user_not_found');
  await refused(cafe.get(`/transactions?feed=user&partyID=${baker.id}`), 404, 'user_not_found', 'partyID');
  for (const call of [
    cafe.get(`/transactions/${theirs.id}`),
    cafe.like(theirs),
    cafe.post('/reports', { transactionID: theirs.id }),
  ])
    await refused(call, 404, 'transaction_not_found');
  for (const call of [
    cafe.post(`/transactions/${outgoing.id}/remind`),
    cafe.post(`/splits/${split.id}/remind`),
    cafe.comment(outgoing, 'Pay'),
  ])
    await refused(call, 403, 'not_allowed');

  for (const path of [
    '/transactions',
    `/transactions?feed=user&partyID=${third.id}`,
    `/profiles?query=${baker.username}`,
    `/profiles/${third.id}/friends`,
    `/transactions/${others.id}/comments`,
    `/transactions/${others.id}/likes`,
  ]) {
    expect(JSON.stringify(await ok(cafe.get(path))), path).not.toContain(baker.username);
    expect(JSON.stringify(await ok(till.get(path))), path).toContain(baker.username);
  }
  const paid = await ok(till.pay(baker, 1));
  expect(await cafe.idsAt('/transactions?feed=user')).toContain(paid.id);
});

test("a stream brings the account's news, and ends with the membership", async () => {
  const { owner, spender, baker, cafe } = await openCafe();
  const stream = await listen(twin.admit(spender), {}, `?actingAs=${cafe.id}`);
  await ok(baker.pay(spender, 1));
  await ok(baker.pay(cafe, 2));
  await expect.poll(() => stream.status()?.balance, PATIENTLY).toBe(102);
  await ok(removeMember(owner, cafe, spender));
  await ok(baker.pay(cafe, 3));
  expect(await stream.ended).toBe('ended');
  expect(stream.notifications()).toMatchObject([{ type: 'payment_received', transaction: { amount: 2 } }]);
  await refused(spender.get(`/me/notifications/stream?actingAs=${cafe.id}`), 403, 'not_allowed');
});

test('the books are right after all of this', async () => {
  expect(await faultsOf(site.queries)).toEqual([]);
});
