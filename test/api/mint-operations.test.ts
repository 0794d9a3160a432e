import { describe, expect, test } from 'vitest';
import { actingAs, OPERATOR } from '../../src/actors/actor.ts';
import { MintOperation } from '../../src/organising/money/mint-operation.ts';
import { AnswerRequest } from '../../src/payments/commands/kinds/answer-request.ts';
import { getVisibleRow } from '../../src/payments/transactions/reading.ts';
import { countStatuses, ok, refused } from '../support/caller.ts';
import { passSeconds } from '../support/clock.ts';
import { queueOn, setSuspended } from '../support/commands.ts';
import { startSite } from '../support/site.ts';
import { groupOf, signUpStaff } from '../support/staff.ts';

const site = await startSite();
const second = await startSite({ databaseUrl: site.databaseUrl });
const teacher = await signUpStaff(site);

const keyed = () => ({ 'idempotency-key': crypto.randomUUID() });
const balancesOf = (people) => Promise.all(people.map((person) => person.balance()));
const lastMovementOf = async (person) => (await ok(person.get('/me/movements'))).movements[0];
const forPeople = (people, amount, more = {}) => ({
  userIDs: people.map(({ id }) => id),
  amount,
  note: 'Why',
  ...more,
});
const grant = (people, amount, headers = {}) =>
  teacher.post('/admin/grants', forPeople(people, amount), headers);
const charge = (people, amount) => teacher.post('/admin/charges', forPeople(people, amount));
const reverse = ({ id }, headers = {}) =>
  teacher.post(`/admin/transactions/${id}/reverse`, { note: 'A slip' }, headers);
const lastLogEntry = async () => (await ok(teacher.get('/admin/log?limit=1'))).entries[0];
const by = expect.objectContaining({ id: teacher.id, role: 'organiser' });

describe('a grant or charge', () => {
  test('can be found by its idempotency key, by its sender alone', async () => {
    const headers = keyed();
    const outcomeFor = (caller) => ok(caller.send('GET', '/admin/operations/outcome', undefined, headers));
    expect(await outcomeFor(teacher)).toEqual({});
    const operation = await ok(grant([await site.signUp()], 10, headers));
    expect(await outcomeFor(teacher)).toEqual({ operation });
    expect(await outcomeFor(await signUpStaff(site))).toEqual({});
  });

  test('passes a block, and shows with who did it in movements, notifications and the log', async () => {
    const pupil = await site.signUp();
    await ok(pupil.relate(teacher, 'blocked'));
    expect(await ok(grant([pupil], 10))).toEqual({ id: expect.any(Number), count: 1 });
    const { id } = await ok(charge([pupil], '2.50'));
    const movement = await lastMovementOf(pupil);
    expect(movement).toMatchObject({ type: 'charge', amount: -2.5, balance: 507.5, note: 'Why', by });
    expect(await pupil.notifications()).toMatchObject([
      { type: 'charge_made', by, actor: by, movement },
      { type: 'grant_received', by, grant: { amount: 10, note: 'Why' } },
    ]);
    expect(await pupil.idsAt('/transactions?feed=user')).toEqual([]);
    expect(await lastLogEntry()).toMatchObject({
      action: 'charge',
      by,
      member: { id: pupil.id },
      amount: 2.5,
      operationID: id,
    });
  });

  test('for a group or everyone leaves out the suspended, and for everyone the staff too', async () => {
    const own = await startSite();
    const [organiser, moderator] = [await signUpStaff(own), await signUpStaff(own, 'moderator')];
    const [inside, outside, away] = await own.signUpMany(3);
    await groupOf(organiser, [inside, away, moderator], 'Blue');
    await setSuspended(own, away, true);
    expect((await ok(organiser.post('/admin/grants', { group: ' blue', amount: 1, note: 'n' }))).count).toBe(
      2,
    );
    expect((await ok(organiser.post('/admin/charges', { all: true, amount: 10, note: 'n' }))).count).toBe(2);
    expect(await balancesOf([organiser, moderator, inside, outside])).toEqual([500, 501, 491, 490]);
    expect((await ok(organiser.get(`/admin/members/${away.id}`))).member.balance).toBe(500);
  });

  test('can be sent as a form', async () => {
    const pupils = await site.signUpMany(2);
    const form = `amount=1&note=n&all=false&userIDs=${pupils[0].id}&userIDs=${pupils[1].id}`;
    await ok(
      teacher.raw('POST', '/admin/grants', form, { 'content-type': 'application/x-www-form-urlencoded' }),
    );
    expect(await balancesOf(pupils)).toEqual([501, 501]);
  });

  test('with bad input moves nothing', async () => {
    const pupil = await site.signUp();
    const send = (more) => teacher.post('/admin/grants', forPeople([pupil], 1, more));
    await refused(send({ all: true }), 400, 'invalid_field', 'userIDs');
    await refused(send({ userIDs: undefined, all: false }), 400, 'invalid_field', 'userIDs');
    await refused(send({ userIDs: [] }), 400, 'invalid_field', 'userIDs');
    await refused(send({ userIDs: [pupil.id, pupil.id] }), 400, 'invalid_field', 'userIDs');
    await refused(send({ userIDs: [pupil.id, 0] }), 404, 'user_not_found', 'userIDs');
    await refused(send({ userIDs: [pupil.id, 9e6] }), 404, 'user_not_found', 'userIDs');
    await refused(send({ userIDs: undefined, group: 'Nobody' }), 404, 'group_not_found', 'group');
    await refused(send({ amount: 0 }), 400, 'invalid_field', 'amount');
    await refused(send({ note: ' ' }), 400, 'invalid_field', 'note');
    await refused(send({ expectedCount: 2 }), 409, 'recipients_changed', 'expectedCount');
    expect(await pupil.balance()).toBe(500);
  });

  test('happens once for a key, on any server, also after its group has changed', async () => {
    const pupils = await site.signUpMany(2);
    const [group, key] = [await groupOf(teacher, pupils), keyed()];
    const send = (caller, amount = 5) => caller.post('/admin/grants', { group, amount, note: 'n' }, key);
    const answers = await Promise.all(
      [teacher, second.admit(teacher), teacher].map((caller) => ok(send(caller))),
    );
    await ok(
      teacher.patch('/admin/groups', { group, action: 'remove', userIDs: pupils.map(({ id }) => id) }),
    );
    expect([...answers, await ok(send(teacher))]).toEqual(Array(4).fill({ id: answers[0].id, count: 2 }));
    await refused(send(teacher, 6), 409, 'idempotency_conflict', 'Idempotency-Key');
    expect(await balancesOf(pupils)).toEqual([505, 505]);
  });

  test('is reviewed with its total, which changes nothing', async () => {
    const [rich, poor] = await site.signUpMany(2);
    await ok(poor.pay(rich, 495));
    const group = await groupOf(teacher, [rich, poor]);
    const review = (kind, amount) => ok(teacher.post('/admin/operations/review', { kind, amount, group }));
    expect(await review('charge', 10)).toMatchObject({
      count: 2,
      total: -20,
      overdrawnCount: 1,
      people: { length: 2 },
    });
    expect(await review('reset', 100)).toMatchObject({ count: 2, total: -800, overdrawnCount: 0 });
    expect(await balancesOf([rich, poor])).toEqual([995, 5]);
  });
});

describe('a debt', () => {
  test('lets someone be paid but not pay or approve', async () => {
    const [debtor, friend] = await site.signUpMany(2);
    await ok(charge([debtor], 520));
    await ok(friend.pay(debtor, 5));
    expect(await debtor.balance()).toBe(-15);
    await refused(debtor.pay(friend, 0.01), 400, 'insufficient_funds', 'amount');
    await refused(
      debtor.answer(await ok(friend.request(debtor, 1)), 'approve'),
      400,
      'insufficient_funds',
      'amount',
    );
  });

  test('goes to the mint when its account is deleted, and the log says so', async () => {
    const debtor = await site.signUp();
    await ok(charge([debtor], 520));
    await ok(debtor.delete('/me'));
    expect(await lastLogEntry()).toMatchObject({
      action: 'debt_written_off',
      amount: 20,
      member: { id: debtor.id, deleted: true },
    });
  });

  test("may come from a payment only within the person's credit limit, or else the site's", async () => {
    const own = await startSite({ startingBalanceHundredths: 0 });
    const [organiser, trusted, other] = [await signUpStaff(own), ...(await own.signUpMany(2))];
    await ok(organiser.put('/admin/settings', { creditLimit: 10 }));
    await ok(organiser.patch(`/admin/members/${trusted.id}`, { creditLimit: 25 }));
    for (const [payer, limit] of [
      [trusted, 25],
      [other, 10],
    ]) {
      expect((await payer.me()).creditLimit).toBe(limit);
      await ok(payer.pay(organiser, limit));
      await refused(payer.pay(organiser, 0.01), 400, 'insufficient_funds', 'amount');
    }
    expect(await own.audit()).toMatchObject({ isRight: true });
  });
});

describe('an undo', () => {
  test('is for those who got it, may overdraw, passes over the deleted, and happens once', async () => {
    const [spender, leaver, shop] = await site.signUpMany(3);
    const { id } = await ok(grant([spender, leaver], 1000));
    await ok(spender.pay(shop, 1400));
    await ok(leaver.delete('/me'));
    await refused(teacher.post(`/admin/charges/${id}/undo`), 404, 'operation_not_found');
    const racing = await Promise.all(
      [teacher, second.admit(teacher), teacher].map((caller) => caller.post(`/admin/grants/${id}/undo`)),
    );
    expect(countStatuses(racing)).toEqual({ 200: 1, 409: 2 });
    await refused(teacher.post(`/admin/grants/${id}/undo`), 409, 'already_undone');
    expect(await lastMovementOf(spender)).toMatchObject({ type: 'undo', amount: -1000, balance: -900, by });
    expect((await ok(teacher.get('/admin/operations?limit=2'))).operations).toMatchObject([
      { kind: 'undo', undoOf: id, count: 1, total: -1000, people: [{ id: spender.id }] },
      { id, kind: 'grant', undone: true, count: 2, total: 2000, by },
    ]);
  });

  test('of a charge gives the money back, and its key repeats the answer', async () => {
    const [pupil, key] = [await site.signUp(), keyed()];
    const { id } = await ok(charge([pupil], 7));
    const undo = () => ok(teacher.post(`/admin/charges/${id}/undo`, undefined, key));
    expect(await undo()).toEqual(await undo());
    expect(await pupil.balance()).toBe(500);
    expect((await pupil.notifications())[0]).toMatchObject({
      type: 'charge_undone',
      movement: { amount: 7 },
    });
  });
});

describe('a reversal', () => {
  test('is a private payment back, whatever the balance, blocks and daily limit', async () => {
    const [payer, payee, shop] = await site.signUpMany(3);
    const paid = await ok(payer.pay(payee, 100));
    await ok(payee.pay(shop, 550));
    await ok(payee.put('/me/settings', { unsignedDailyLimit: 600 }));
    await ok(payee.relate(payer, 'blocked'));
    await ok(payer.post('/reports', { transactionID: paid.id }));
    const key = keyed();
    const back = await ok(reverse(paid, key));
    expect(back).toMatchObject({
      action: 'pay',
      audience: 'private',
      amount: 100,
      refundOf: paid.id,
      by,
      actor: { id: payee.id },
      target: { id: payer.id },
    });
    expect(back).not.toHaveProperty('balance');
    expect(await ok(reverse(paid, key))).toEqual(back);
    await refused(reverse(paid), 409, 'already_refunded');
    expect(await balancesOf([payer, payee])).toEqual([500, -50]);
    for (const party of [payer, payee]) {
      expect((await party.notifications())[0]).toMatchObject({
        type: 'payment_reversed',
        by,
        transaction: { id: back.id },
      });
      expect(await lastMovementOf(party)).toMatchObject({ transactionID: back.id, by });
      expect((await ok(party.get('/transactions?feed=user'))).data[0]).toMatchObject({ id: back.id, by });
      expect(await ok(party.get(`/transactions/${paid.id}`))).toMatchObject({ refunded: true });
    }
    // The reversal does not count toward the daily limit, of which 50 is left.
    await ok(grant([payee], 100));
    await ok(payee.pay(shop, 50));
  });

  test('that is repeated with its key does not bring back a hidden note', async () => {
    const [[payer, payee], key] = [await site.signUpMany(2), keyed()];
    const paid = await ok(payer.pay(payee, 1, { audience: 'public' }));
    const { id } = await ok(reverse(paid, key));
    await ok(payee.post('/reports', { transactionID: id }));
    const [report] = (await ok(teacher.get('/admin/reports'))).reports;
    await ok(teacher.put(`/admin/reports/${report.id}`, { action: 'hide' }));
    expect(await ok(reverse(paid, key))).toMatchObject({ id, note: '', hidden: true });
  });

  test("of a public payment passes a party's block, and its key answers after the payment is made private", async () => {
    const [payer, payee] = await site.signUpMany(2);
    const [paid, key] = [await ok(payer.pay(payee, 9, { audience: 'public' })), keyed()];
    await ok(payee.relate(teacher, 'blocked'));
    const back = await ok(reverse(paid, key));
    await ok(payee.narrow(paid, 'private'));
    expect(await ok(reverse(paid, key))).toEqual(back);
    await refused(reverse(paid, keyed()), 404, 'transaction_not_found');
    await refused(reverse(await ok(payer.pay(payee, 1)), key), 404, 'transaction_not_found');
  });

  test('needs a settled payment that the organiser may see, and tells no amount that they may not', async () => {
    const [payer, payee] = await site.signUpMany(2);
    await refused(reverse(await ok(payer.pay(payee, 1))), 404, 'transaction_not_found');
    const asked = await ok(payee.request(payer, 2, { audience: 'public' }));
    await ok(payer.post('/reports', { transactionID: asked.id }));
    await refused(reverse(asked), 409, 'not_settled');
    await ok(payer.answer(asked, 'approve'));
    expect(await ok(reverse(asked))).toMatchObject({ actor: { id: payee.id }, target: { id: payer.id } });

    const open = await ok(payer.pay(payee, 3, { audience: 'public' }));
    const racing = await Promise.all(
      [teacher, second.admit(teacher), teacher].map((caller) =>
        caller.post(`/admin/transactions/${open.id}/reverse`, { note: 'n' }),
      ),
    );
    expect(countStatuses(racing)).toEqual({ 200: 1, 409: 2 });
    expect(racing.find(({ status }) => status === 200).body).not.toHaveProperty('amount');
    expect(await lastLogEntry()).not.toHaveProperty('amount');
    expect(await balancesOf([payer, payee])).toEqual([499, 501]);
  });
});

test('a reset sets the balances of its group, cancels their requests and keeps the history', async () => {
  const [rich, debtor, even, outsider, stranger] = await site.signUpMany(5);
  const group = await groupOf(teacher, [rich, debtor, even]);
  const paid = await ok(debtor.pay(rich, 500));
  await ok(charge([debtor], 30));
  const requests = [
    await ok(rich.request(outsider, 1)),
    await ok(outsider.request(even, 1)),
    await ok(outsider.request(stranger, 1)),
  ];
  const key = keyed();
  const reset = () => teacher.post('/admin/reset', { balance: 500, note: 'Spring', group }, key);
  passSeconds(301);
  await refused(reset(), 403, 'reauthentication_required');
  await ok(teacher.reauthenticate());
  for (const [field, value] of Object.entries({ userIDs: [rich.id], groups: [group], all: false }))
    await refused(
      teacher.post('/admin/reset', { balance: 1, note: 'n', [field]: value }),
      400,
      'invalid_field',
      field,
    );
  const done = await ok(reset());
  expect((await even.notifications())[0]).toMatchObject({ type: 'balance_reset', by });
  expect(done.count).toBe(3);
  expect(await balancesOf([rich, debtor, even, outsider])).toEqual([500, 500, 500, 500]);
  expect(await lastMovementOf(debtor)).toMatchObject({ type: 'reset', amount: 530, note: 'Spring', by });
  expect(await rich.idsAt('/transactions?feed=user')).toEqual([paid.id]);
  expect(await outsider.idsAt('/transactions/outstanding')).toEqual([requests[2].id]);
  expect(await ok(rich.get(`/transactions/${requests[0].id}`))).toMatchObject({
    status: 'cancelled',
    cancelReason: 'reset',
  });

  const later = await ok(rich.request(debtor, 1));
  expect(await ok(reset())).toEqual(done);
  expect(await rich.idsAt('/transactions/outstanding')).toEqual([later.id]);
});

test('a reset cancels a request whose approval comes after it in one batch, and spares one from before', async () => {
  const [asker, payer] = await site.signUpMany(2);
  const actor = actingAs(payer.id);
  const approval = async (amount) => {
    const { id } = await ok(asker.request(payer, amount));
    return new AnswerRequest(actor, await getVisibleRow(site.queries, payer.id, id), { action: 'approve' });
  };
  const recipients = { scope: 'people', groupName: null, userIds: [payer.id] };
  const reset = new MintOperation(OPERATOR, { kind: 'reset', amount: 10_000, note: 'n', recipients });
  const outcomes = await Promise.allSettled(
    [await approval(1), reset, await approval(2)].map(queueOn(site.database).submit),
  );
  expect(outcomes.map(({ reason }) => reason?.code)).toEqual([undefined, undefined, 'not_pending']);
  expect(await balancesOf([asker, payer])).toEqual([501, 100]);
  expect(await payer.idsAt('/transactions/outstanding')).toEqual([]);
});

test('a reset cancels over 10,000 requests, and none unless it goes ahead', async () => {
  const own = await startSite();
  const [organiser, asker, payer] = [await signUpStaff(own), ...(await own.signUpMany(2))];
  const request = { actor_id: asker.id, target_id: payer.id, action: 'request', status: 'pending' };
  const row = { ...request, audience: 'private', amount: 1, note: 'n', created_at: 1 };
  await own.database.transaction(({ insertRows }) => insertRows('transactions', Array(10_001).fill(row)));
  const countsByCause = () =>
    own.queries
      .selectFrom('transactions')
      .select(({ fn }) => ['status', 'cancel_cause', fn.countAll().as('count')])
      .groupBy(['status', 'cancel_cause'])
      .execute();
  const reset = (expectedCount) => organiser.post('/admin/reset', { balance: 1, note: 'n', expectedCount });

  await refused(reset(3), 409, 'recipients_changed', 'expectedCount');
  expect(await countsByCause()).toEqual([{ status: 'pending', cancel_cause: null, count: 10_001 }]);
  await ok(reset(2));
  expect(await countsByCause()).toEqual([{ status: 'cancelled', cancel_cause: 'reset', count: 10_001 }]);
  expect(await balancesOf([asker, payer])).toEqual([1, 1]);
});

test('the books are right after all of this', async () => {
  expect(await site.audit()).toMatchObject({ isRight: true });
});
