import { describe, expect, test } from 'vitest';
import { ok, refused } from '../support/caller.ts';
import { passSeconds } from '../support/clock.ts';
import { startSite, uniqueName } from '../support/site.ts';

const WITHOUT_PIN = { flags: { userVerified: false } };
const site = await startSite({ userVerification: 'preferred', unsignedDailyLimitHundredths: 0 });
const siteThat = (userVerification) => startSite({ databaseUrl: site.databaseUrl, userVerification });
const payee = await site.signUp();

// Unless it is told otherwise, the software authenticator sets the flag, as a key does once anyone has given it a PIN.
const signUpWithoutPin = () => site.visitor().signUp(uniqueName(), {}, WITHOUT_PIN);

async function withSpareKey() {
  const owner = await site.signUp();
  const spare = owner.newDevice();
  await ok(owner.addPasskey(spare, WITHOUT_PIN));
  return { owner, spare };
}

describe('a key that was registered without verification', () => {
  test('signs in, but its flag is never believed, however often it is set', async () => {
    const person = await signUpWithoutPin();
    await ok(person.signIn());
    await ok(person.reauthenticate());
    const request = await ok(payee.request(person, 1));
    const assertion = await person.sign({ transactionID: request.id });
    for (const answer of [
      await person.paySigned(payee, 500),
      await person.answer(request, 'approve', { assertion }),
    ]) {
      const { body } = await refused(answer, 403, 'signature_mismatch', 'assertion');
      expect(body.error).toMatch(/added without a PIN.*Use another passkey/);
    }
    expect(await person.balance()).toBe(500);
    expect(await person.passkeys()).toMatchObject([{ uvInitialized: false }]);
    const refusal = { type: 'payment_signed', outcome: 'failure', reason: 'user_not_verified' };
    expect(await person.events()).toMatchObject([
      refusal,
      refusal,
      { type: 'reauthentication', userVerified: false },
      { type: 'sign_in', userVerified: false },
      { type: 'sign_up', userVerified: false },
    ]);
  });

  test("can add a passkey that signs, if it is the account's only kind", async () => {
    const person = await signUpWithoutPin();
    passSeconds(600);
    await ok(person.reauthenticate());
    person.device = person.newDevice();
    expect((await ok(person.addPasskey(person.device))).passkey.uvInitialized).toBe(true);
    await ok(person.paySigned(payee, 1));
  });

  test('gives no fresh check beside a key that verifies, so its finder cannot add their own', async () => {
    const { owner, spare } = await withSpareKey();
    const finder = Object.assign(site.elsewhere(owner), { device: spare });
    await ok(finder.signIn());
    await refused(finder.reauthenticate(), 401, 'user_not_verified');
    for (const path of ['/me/passkeys/challenge', '/me/recovery-codes'])
      await refused(finder.post(path), 403, 'reauthentication_required');
    await ok(finder.reauthenticate(owner.device));
    await ok(finder.post('/me/passkeys/challenge'));
  });

  test('gives a fresh check like any other where verification is discouraged', async () => {
    const { owner, spare } = await withSpareKey();
    await ok((await siteThat('discouraged')).admit(owner).reauthenticate(spare));
  });

  test('signs once its owner has removed it and added it again', async () => {
    const { owner, spare } = await withSpareKey();
    await ok(owner.delete(`/me/passkeys/${(await owner.passkeys())[1].id}`));
    await ok(owner.addPasskey(spare));
    await ok(Object.assign(owner, { device: spare }).paySigned(payee, 1));
  });

  test('is refused once verification is required, and can be registered again with a recovery code', async () => {
    const person = await signUpWithoutPin();
    const [code] = await person.recoveryCodes();
    const strict = await siteThat('required');
    await refused(strict.admit(person).reauthenticate(), 401, 'user_not_verified');
    const returning = strict.elsewhere(person);
    expect((await refused(returning.signIn(), 401, 'user_not_verified')).body.error).toContain(
      'recovery code',
    );
    await ok(returning.recover(code));
    expect((await ok(returning.post('/me/passkeys/challenge'))).excludeCredentials).toEqual([]);
    await ok(returning.addPasskey(person.device));
    await ok(returning.signIn());
  });
});

test('a key from before this was recorded is believed as it was', async () => {
  const person = await signUpWithoutPin();
  await site.store.update('passkeys', { userId: person.id }, { uvInitialized: null });
  expect(await person.passkeys()).toMatchObject([{ uvInitialized: null }]);
  await ok(person.paySigned(payee, 1));
  await refused(
    person.post('/transactions', {
      targetID: payee.id,
      amount: 1,
      note: 'x',
      assertion: await person.sign({ targetID: payee.id, amount: 1, note: 'x' }, WITHOUT_PIN),
    }),
    403,
    'signature_mismatch',
    'assertion',
  );
  await ok((await siteThat('required')).elsewhere(person).signIn());
});

test('a signature whose counter fell is refused in plain words, with a way on', async () => {
  const own = await startSite();
  const [payer, other] = await own.signUpMany(2);
  await ok(payer.signIn({ counter: 9 }));
  const payment = { targetID: other.id, amount: 1, note: 'test' };
  const assertion = await payer.sign(payment, { counter: 3 });
  const answer = payer.post('/transactions', { ...payment, assertion });
  const { body } = await refused(answer, 403, 'signature_mismatch', 'assertion');
  expect(body.error).toMatch(/seems to be a copy.*Use another passkey/);
});
