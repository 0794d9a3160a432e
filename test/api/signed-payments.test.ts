import { createHash } from 'node:crypto';
import { describe, expect, test } from 'vitest';
import { verifyReceipt } from '../../src/receipts/index.ts';
import { countStatuses, ok, refused } from '../support/caller.ts';
import { passSeconds } from '../support/clock.ts';
import { startSite, uniqueName } from '../support/site.ts';
import { times } from '../support/waiting.ts';

// Signing demands user verification even where signing in does not.
const site = await startSite({ userVerification: 'discouraged', currencyName: 'shells', logLevel: 'silent' });
const second = await startSite({ databaseUrl: site.databaseUrl, currencyName: 'shells', logLevel: 'silent' });
const mismatch = (answer) => refused(answer, 403, 'signature_mismatch', 'assertion');
const tooMuch = (answer) => refused(answer, 403, 'signature_required', 'amount');
const receiptOf = (viewer, { id }) => viewer.get(`/transactions/${id}/receipt`);

async function lunch(device = {}) {
  const [payer, payee] = [await site.signUp(uniqueName().toUpperCase(), device), await site.signUp()];
  const payment = { targetID: payee.id, amount: 12.5, note: 'Lunch "🍜"\n', audience: 'friends' };
  const send = (assertion, more = {}, headers = {}, from = payer) =>
    from.post('/transactions', { ...payment, assertion, ...more }, headers);
  return { payer, payee, payment, send };
}

test('the challenge is the hash of one canonical statement, and the receipt is for the two parties', async () => {
  const { payer, payee, payment, send } = await lunch();
  const now = passSeconds(0);
  const options = await ok(payer.post('/transactions/challenge', { ...payment, amount: '12.50' }));
  const { nonce } = JSON.parse(options.statement);
  expect(options.statement).toBe(
    `{"version":1,"rpId":"localhost","payer":{"id":${payer.id},"username":"${payer.username}"},` +
      `"payee":{"id":${payee.id},"username":"${payee.username}"},"amount":12.5,"currency":"shells",` +
      `"note":"Lunch \\"🍜\\"\\n","audience":"friends","requestID":null,"expires":${now + 600},"nonce":"${nonce}"}`,
  );
  expect(options).toMatchObject({
    challenge: createHash('sha256').update(options.statement).digest('base64url'),
    userVerification: 'required',
    allowCredentials: [{ type: 'public-key' }],
  });
  expect(Buffer.from(nonce, 'base64url')).toHaveLength(32);
  expect((await ok(payer.post('/transactions/challenge', payment))).challenge).not.toBe(options.challenge);

  const assertion = payer.device.authenticate(options);
  const paid = await ok(send(assertion));
  const receipt = await ok(receiptOf(payee, paid));
  expect(receipt).toEqual(await ok(receiptOf(payer, paid)));
  expect(JSON.stringify(receipt)).not.toMatch(new RegExp(`userHandle|${assertion.response.userHandle}`));
  expect(await verifyReceipt(receipt, { key: paid.keyFingerprint })).toMatchObject({
    statement: JSON.parse(options.statement),
  });
  expect(await ok(payee.get(`/transactions/${paid.id}`))).toMatchObject({
    keyFingerprint: paid.keyFingerprint,
    balance: 512.5,
  });
  expect((await payer.events())[0]).toMatchObject({
    type: 'payment_signed',
    outcome: 'success',
    userVerified: true,
  });

  const onlooker = await site.signUp();
  await refused(receiptOf(onlooker, paid), 404, 'transaction_not_found');
  await onlooker.befriend(payee);
  expect(await ok(onlooker.get(`/transactions/${paid.id}`))).not.toHaveProperty('keyFingerprint');
  const unsigned = await ok(payer.pay(payee, 1));
  expect((await refused(receiptOf(onlooker, paid), 404, 'receipt_not_found')).text).toBe(
    (await receiptOf(payer, unsigned)).text,
  );
});

test('any changed field is a mismatch that moves nothing and leaves the signature good', async () => {
  const { payer, payment, send } = await lunch();
  const assertion = await payer.sign(payment);
  for (const [change, named] of [
    [{ targetID: (await site.signUp()).id }, 'payee'],
    [{ targetID: 999_999 }, 'payee'],
    [{ amount: 12.51 }, 'amount'],
    [{ amount: 9000 }, 'amount'],
    [{ note: payment.note.trim() }, 'note'],
    [{ audience: 'public' }, 'audience'],
    [{ audience: null }, 'audience'],
    [{ action: 'request' }, 'action'],
  ])
    expect((await mismatch(send(assertion, change))).body.error).toContain(`another ${named}`);
  const renamed = await startSite({ databaseUrl: site.databaseUrl, currencyName: 'beads' });
  expect((await mismatch(send(assertion, {}, {}, renamed.admit(payer)))).body.error).toContain(
    'another currency',
  );
  expect((await payer.events())[0]).toMatchObject({
    type: 'payment_signed',
    outcome: 'failure',
    reason: 'signature_mismatch',
  });
  expect((await ok(send(assertion))).balance).toBe(487.5);
});

test('only a verified passkey of the payer, on the sign-in that asked, within 10 minutes', async () => {
  const { payer, payee, payment, send } = await lunch();
  await mismatch(send(await payer.sign(payment, { flags: { userVerified: false } })));
  await mismatch(send(await payer.sign(payment, { clientData: { origin: 'https://evil.example' } })));
  const options = await ok(payer.post('/transactions/challenge', payment));
  await mismatch(send(payee.device.authenticate({ ...options, allowCredentials: [] })));
  const [one, other] = [await payer.sign(payment), await payer.sign(payment)];
  await mismatch(send({ ...one, response: { ...one.response, signature: other.response.signature } }));
  const elsewhere = site.elsewhere(payer);
  await ok(elsewhere.signIn());
  const late = await payer.sign(payment);
  await mismatch(send(late, {}, {}, elsewhere));
  await refused(send('signed!'), 400, 'malformed_response', 'assertion');
  await refused(
    send({ ...late, response: { ...late.response, signature: 'A'.repeat(17_000) } }),
    400,
    'invalid_field',
    'assertion',
  );
  passSeconds(600);
  await mismatch(send(late));
  expect(await payer.balance()).toBe(500);
});

test('a sign-in cannot pay, and a payment cannot sign in or pass a fresh check', async () => {
  const { payer, payment, send } = await lunch();
  await mismatch(send(payer.device.authenticate(await payer.signInOptions())));
  await mismatch(send(payer.device.authenticate(await ok(payer.post('/me/reauthenticate/challenge')))));
  const assertion = await payer.sign(payment);
  await refused(payer.finish(assertion), 401, 'unknown_challenge');
  await refused(payer.post('/me/reauthenticate', assertion), 401, 'unknown_challenge');
  await ok(send(assertion));
});

test('one signature pays once, across servers, even where no counter would tell', async () => {
  const { payer, payment, send } = await lunch({ synced: true });
  const assertion = await payer.sign(payment);
  const answers = await times(20, (n) => send(assertion, {}, {}, n % 2 ? payer : second.admit(payer)));
  expect(countStatuses(answers)).toEqual({ 200: 1, 403: 19 });
  await mismatch(send(assertion));
  expect(await payer.balance()).toBe(487.5);
});

test('a retry with the key gives the first result, with any assertion or none, and logs no failure', async () => {
  const { payer, payment, send } = await lunch();
  const assertion = await payer.sign(payment);
  const key = { 'idempotency-key': 'once' };
  const [first, ...others] = await times(8, (n) =>
    ok(send(assertion, {}, key, n % 2 ? payer : second.admit(payer))),
  );
  passSeconds(3600);
  for (const again of [assertion, undefined, 'junk']) others.push(await ok(send(again, {}, key)));
  expect(others).toEqual(Array(10).fill({ ...first, balance: 487.5, keyFingerprint: expect.any(String) }));
  expect((await payer.events()).filter(({ type }) => type === 'payment_signed')).toMatchObject([
    { outcome: 'success' },
  ]);
});

test('a payment without funds does not use its signature up', async () => {
  const { payer, payee, payment, send } = await lunch();
  const assertion = await payer.sign({ ...payment, amount: 600 });
  await refused(send(assertion, { amount: 600 }), 400, 'insufficient_funds', 'amount');
  await ok(payee.pay(payer, 100));
  expect((await ok(send(assertion, { amount: 600 }))).balance).toBe(0);
});

test("a device-bound key's counter must rise, within one batch too; a synced one gets a warning", async () => {
  const { payer, payment, send } = await lunch();
  const twins = [await payer.sign(payment, { counter: 7 }), await payer.sign(payment, { counter: 7 })];
  expect(countStatuses(await Promise.all(twins.map((twin) => send(twin))))).toEqual({ 200: 1, 403: 1 });
  await refused(payer.signIn({ counter: 7 }), 401, 'counter_not_increased');

  const synced = await lunch({ synced: true });
  for (const counter of [5, 3]) await ok(synced.send(await synced.payer.sign(synced.payment, { counter })));
  expect((await synced.payer.events())[0]).toMatchObject({
    outcome: 'success',
    reason: 'counter_not_increased',
  });
});

test('a removed passkey signs no more, and its receipts outlast it and its account', async () => {
  const { payer, payee, payment, send } = await lunch();
  const spare = payer.newDevice();
  const { passkey } = await ok(payer.addPasskey(spare));
  const paid = await ok(send(await payer.sign(payment, {}, spare)));
  const unsent = await payer.sign(payment, {}, spare);
  await ok(payer.delete(`/me/passkeys/${passkey.id}`));
  await mismatch(send(unsent));
  const { transactions } = await ok(payer.get('/me/export'));
  await ok(payer.delete('/me'));
  const receipt = await ok(receiptOf(payee, paid));
  expect(transactions).toMatchObject([{ receipt }]);
  expect((await verifyReceipt(receipt, { key: paid.keyFingerprint })).statement.payer.id).toBe(payer.id);
  expect((await site.audit()).isRight).toBe(true);
});

test('no challenge is given for what cannot be signed', async () => {
  const { payer, payee, payment } = await lunch();
  const ask = (body, from = payer) => from.post('/transactions/challenge', body);
  await refused(ask({ ...payment, action: 'request' }), 400, 'invalid_field', 'action');
  await refused(ask({ ...payment, amount: '1,50' }), 400, 'invalid_field', 'amount');
  for (const field of ['targetID', 'amount', 'note'])
    await refused(ask({ ...payment, [field]: null }), 400, 'missing_field', field);
  await refused(ask({ ...payment, targetID: payer.id }), 400, 'self_transaction', 'targetID');
  await refused(ask({ ...payment, targetID: 999_999 }), 404, 'user_not_found', 'targetID');
  const request = await ok(payee.request(payer, 1));
  const transactionID = request.id;
  await refused(ask({ transactionID, amount: 2 }), 400, 'invalid_field', 'amount');
  await refused(ask({ transactionID }, payee), 403, 'not_allowed');
  await refused(ask({ transactionID }, await site.signUp()), 404, 'transaction_not_found');
  await ok(payer.answer(request, 'deny'));
  await refused(ask({ transactionID }), 409, 'not_pending');
});

describe('an approval', () => {
  test('is signed for its own request, and its retry gives the first result', async () => {
    const { payer, payee, payment, send } = await lunch();
    const key = { 'idempotency-key': 'k' };
    const ask = (headers?) =>
      ok(payee.request(payer, payment.amount, { note: payment.note, audience: 'friends' }, headers));
    const [request, twin] = [await ask(key), await ask()];
    await mismatch(payer.answer(request, 'approve', { assertion: await payer.sign(payment) }));
    const assertion = await payer.sign({ transactionID: request.id });
    await mismatch(payer.answer(twin, 'approve', { assertion }));
    await mismatch(payer.answer(request, 'deny', { assertion }));
    await mismatch(send(assertion));

    const [first, ...again] = await times(4, () => ok(payer.answer(request, 'approve', { assertion }, key)));
    await ok(payer.pay(payee, 1, {}, key));
    await ok(payer.narrow(request, 'private'));
    again.push(await ok(payer.answer(request, 'approve', { assertion }, key)));
    expect(again).toEqual(Array(4).fill({ ...first, balance: 487.5, audience: 'friends' }));
    await refused(payer.answer(request, 'approve', { assertion }), 409, 'not_pending');
    await refused(payer.answer(request, 'deny', {}, key), 409, 'not_pending');
    expect(await ask(key)).toEqual(request);
    const { statement } = await verifyReceipt(await ok(receiptOf(payee, request)), {
      key: first.keyFingerprint,
    });
    expect(statement).toMatchObject({
      requestID: request.id,
      payer: { id: payer.id },
      payee: { id: payee.id },
    });
  });

  test('settles no wider than signed', async () => {
    const { payer, payee } = await lunch();
    const request = await ok(payee.request(payer, 1, { audience: 'public' }));
    const assertion = await payer.sign({ transactionID: request.id, audience: 'friends' });
    await mismatch(payer.answer(request, 'approve', { assertion }));
    expect((await ok(payer.answer(request, 'approve', { assertion, audience: 'private' }))).audience).toBe(
      'private',
    );
  });
});

describe('the daily limit', () => {
  test('neither holds up a signed payment or approval, nor counts one', async () => {
    const { payer, payee } = await lunch();
    await ok(payer.put('/me/settings', { unsignedDailyLimit: 10 }));
    const request = await ok(payee.request(payer, 50));
    await tooMuch(payer.answer(request, 'approve'));
    await ok(
      payer.answer(request, 'approve', { assertion: await payer.sign({ transactionID: request.id }) }),
    );
    await ok(payer.paySigned(payee, 100));
    await ok(payer.pay(payee, 10));
    await tooMuch(payer.pay(payee, 0.01));
    expect((await ok(payer.paySigned(payee, 0.01))).balance).toBe(339.99);
  });

  test('holds exactly amid concurrent signed and unsigned payments on two servers', async () => {
    const { payer, payment, send } = await lunch({ synced: true });
    await ok(payer.put('/me/settings', { unsignedDailyLimit: 50 }));
    const assertions = await times(10, () => payer.sign(payment));
    const answers = await times(30, (n) =>
      send(n % 3 ? undefined : assertions[n / 3], {}, {}, n % 2 ? payer : second.admit(payer)),
    );
    expect([countStatuses(answers), await payer.balance()]).toEqual([{ 200: 14, 403: 16 }, 325]);
  });

  test("is the lower of one's own and the operator's ceiling", async () => {
    const capped = await startSite({ databaseUrl: site.databaseUrl, unsignedDailyLimitHundredths: 2000 });
    const [plain, bold, careful] = await capped.signUpMany(3);
    expect((await ok(plain.get('/site'))).unsignedDailyLimit).toBe(20);
    await ok(bold.put('/me/settings', { unsignedDailyLimit: 400 }));
    await ok(careful.put('/me/settings', { unsignedDailyLimit: 5 }));
    for (const [payer, payee, limit] of [
      [plain, bold, 20],
      [bold, careful, 20],
      [careful, plain, 5],
    ]) {
      await ok(payer.pay(payee, limit));
      await tooMuch(payer.pay(payee, 0.01));
      await ok(payer.paySigned(payee, 100));
    }
    expect((await site.audit()).isRight).toBe(true);
  });
});
