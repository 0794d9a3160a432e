import { decode, encode } from 'cborg';
import { describe, expect, test } from 'vitest';
import { spendAppProof } from '../../src/accounts/app-attest/app-assertions.ts';
import { MAX_APP_KEYS } from '../../src/accounts/app-attest/app-keys.ts';
import { countStatuses, ok, refused } from '../support/caller.ts';
import { passSeconds } from '../support/clock.ts';
import { APP_ID, iphoneOf, WITH_IOS_APP } from '../support/iphone.ts';
import { startSite } from '../support/site.ts';
import { times } from '../support/waiting.ts';

const site = await startSite({ ...WITH_IOS_APP, appAttestRule: 'enrolled' });
const siteWith = (options) => startSite({ databaseUrl: site.databaseUrl, ...options });
const invalid = (answer) => refused(answer, 403, 'app_attest_invalid', 'appAttestAssertion');
const demanded = (answer) => refused(answer, 403, 'app_attest_required', 'appAttestAssertion');
const keysOf = async (person) => (await ok(person.get('/me/app-attest'))).keys;

async function enrolled() {
  const [person, other] = await site.signUpMany(2);
  const phone = iphoneOf(person);
  await ok(phone.enrol());
  const payment = { targetID: other.id, amount: 12.5, note: 'Lunch 🍜' };
  const send = (signature, changes = {}, headers = {}) =>
    person.post('/transactions', { ...payment, ...signature, ...changes }, headers);
  return { person, other, phone, payment, send };
}

describe('enrolling', () => {
  test.each([
    ['app_id_mismatch', { appId: 'ABCDE12345.com.example.clone' }],
    ['environment_mismatch', { environment: 'development' }],
    ['validation_category_not_allowed', { validationCategory: 3 }],
    ['validation_category_not_allowed', { validationCategory: 10 }],
    ['untrusted_attestation', { authority: undefined }],
  ])('is refused with %s, and logged', async (code, options) => {
    const person = await site.signUp();
    await refused(iphoneOf(person, options).enrol(), 401, code);
    expect(await keysOf(person)).toEqual([]);
    expect((await person.events())[0]).toMatchObject({
      type: 'app_key_added',
      outcome: 'failure',
      reason: code,
    });
  });

  test('admits distributed builds, and phones that report no category, unless the site lists its own', async () => {
    const person = await site.signUp();
    for (const validationCategory of [2, 4, 5, 6, undefined])
      await ok(iphoneOf(person, { validationCategory }).enrol());
    const appAttest = { ...WITH_IOS_APP.appAttest, validationCategories: [4] };
    const strict = (await siteWith({ ...WITH_IOS_APP, appAttest })).admit(person);
    await refused(
      iphoneOf(strict, { validationCategory: 2 }).enrol(),
      401,
      'validation_category_not_allowed',
    );
    for (const validationCategory of [4, undefined])
      await ok(iphoneOf(strict, { validationCategory }).enrol());
  });

  test('a development key works only while the site accepts that environment', async () => {
    const [person, other] = await site.signUpMany(2);
    const appAttest = { ...WITH_IOS_APP.appAttest, environment: ['production', 'development'] };
    const developer = (await siteWith({ ...WITH_IOS_APP, appAttest })).admit(person);
    await ok(iphoneOf(developer, { environment: 'development', validationCategory: 3 }).enrol());
    const phone = iphoneOf(developer, { environment: 'development' });
    expect((await ok(phone.enrol())).key.environment).toBe('development');
    const payment = { targetID: other.id, amount: 1, note: 'test' };
    await ok(developer.post('/transactions', { ...payment, ...(await phone.sign(payment)) }));
    const { body } = await invalid(
      person.post('/transactions', { ...payment, ...(await phone.sign(payment)) }),
    );
    expect(body.error).toContain('from the development environment');
    await site.store.update('appKeys', { userId: person.id }, { environment: null });
    await ok(person.post('/transactions', { ...payment, ...(await phone.sign(payment)) }));
  });

  test("keeps Apple's receipt, up to its limit", async () => {
    const person = await site.signUp();
    async function enrolWith(receipt: Buffer) {
      const enrolment = await iphoneOf(person).enrolment();
      const attestation = decode(Buffer.from(enrolment.attestation, 'base64url'));
      attestation.attStmt.receipt = receipt;
      return person.post('/me/app-attest', {
        ...enrolment,
        attestation: Buffer.from(encode(attestation)).toString('base64'),
      });
    }
    await refused(enrolWith(Buffer.alloc(16_385)), 400, 'invalid_field', 'attestation');
    const receipt = Buffer.alloc(16_384, 'fraud');
    await ok(enrolWith(receipt));
    expect(await site.store.find('appKeys', { userId: person.id })).toMatchObject([
      { environment: 'production', receipt: receipt.toString('base64url') },
    ]);
  });

  test('a key belongs to one account, and can be dropped alone or with all', async () => {
    const { person, other, phone } = await enrolled();
    await refused(phone.enrol(other), 409, 'credential_exists');
    await refused(other.delete('/me/app-attest', { keyId: phone.keyId }), 404, 'app_key_not_found');
    const [tablet, spare] = [iphoneOf(person), iphoneOf(person)];
    for (const device of [tablet, spare]) await ok(device.enrol());
    await ok(person.delete(`/me/app-attest?keyId=${encodeURIComponent(phone.keyId)}`));
    await ok(person.delete('/me/app-attest', { keyID: spare.keyId }));
    expect(await keysOf(person)).toMatchObject([
      { appId: APP_ID, keyId: Buffer.from(tablet.keyId, 'base64').toString('base64url') },
    ]);
    await ok(person.delete('/me/app-attest'));
    await ok(person.pay(other, 1));
    expect((await person.events()).filter(({ type }) => type === 'app_key_removed')).toHaveLength(3);
  });

  test('the log names each key that is dropped', async () => {
    const first = passSeconds(0);
    const { person } = await enrolled();
    const second = passSeconds(60);
    await ok(iphoneOf(person).enrol());
    const [{ device }] = await keysOf(person);
    await ok(person.delete('/me/app-attest'));
    expect((await person.events()).slice(0, 3)).toMatchObject([
      { type: 'app_key_removed', subjectName: device, subjectDateCreated: second },
      { type: 'app_key_removed', subjectName: device, subjectDateCreated: first },
      { type: 'app_key_added', subjectName: device, subjectDateCreated: second },
    ]);
  });

  test('after many reinstalls the idlest key gives way, and one in use stays', async () => {
    const { person, phone, payment, send } = await enrolled();
    for (let count = 1; count < MAX_APP_KEYS; count++) await ok(iphoneOf(person).enrol());
    passSeconds(60);
    await ok(send(await phone.sign(payment)));
    await ok(iphoneOf(person).enrol());
    expect(await keysOf(person)).toHaveLength(MAX_APP_KEYS);
    await ok(send(await phone.sign(payment)));
  });
});

describe('a signed payment', () => {
  test('works once, even in a race, and a retry with its key gives the first result', async () => {
    const { person, phone, payment, send } = await enrolled();
    const [first, second] = [
      await phone.sign(payment),
      await phone.sign({ ...payment, amount: '12.50', action: 'pay' }),
    ];
    expect(countStatuses(await times(5, () => send(first)))).toEqual({ 200: 1, 403: 4 });
    const withKey = (signature) => ok(send(signature, {}, { 'idempotency-key': 'once' }));
    const answers = [...(await times(3, () => withKey(second))), await withKey(second), await withKey({})];
    expect(new Set(answers.map(({ id }) => id)).size).toBe(1);
    expect(await person.balance()).toBe(475);
  });

  test('is refused if any field differs from what was signed', async () => {
    const { person, phone, payment, send } = await enrolled();
    const signature = await phone.sign(payment);
    const targetID = (await site.signUp()).id;
    for (const change of [
      { targetID },
      { amount: 125 },
      { note: 'Lunch' },
      { audience: 'public' },
      { action: 'request' },
    ])
      expect((await invalid(send(signature, change))).body.error).toContain(Object.keys(change)[0]);
    const { appAttestAssertion } = signature;
    const clientData = appAttestAssertion.clientData.replace('12.5', '125');
    await invalid(send({ appAttestAssertion: { ...appAttestAssertion, clientData } }, { amount: 125 }));
    for (const bad of ['text', {}, { ...appAttestAssertion, clientData: '[]' }])
      await refused(send({ appAttestAssertion: bad }), 400, 'invalid_field', 'appAttestAssertion');
    expect(await person.balance()).toBe(500);
    await ok(send(signature));
  });

  test("is refused with another's key, another sign-in's challenge, an overtaken counter or an old challenge", async () => {
    const { person, phone, payment, send } = await enrolled();
    await invalid(send(await (await enrolled()).phone.sign(payment, person)));
    const laptop = site.elsewhere(person);
    await ok(laptop.signIn());
    await invalid(send(await phone.sign(payment, laptop)));
    const [earlier, later, stale] = [
      await phone.sign(payment),
      await phone.sign(payment),
      await phone.sign(payment),
    ];
    await ok(send(later));
    await invalid(send(earlier));
    passSeconds(601);
    await invalid(send(stale));
    expect(await person.balance()).toBe(487.5);
  });

  test('a challenge serves one signature, and of two verified at once the overtaken one is not spent', async () => {
    const { person, phone, payment, send } = await enrolled();
    const first = await phone.sign(payment);
    const { challenge } = JSON.parse(first.appAttestAssertion.clientData);
    await ok(send(first));
    await invalid(send(await phone.sign({ ...payment, challenge })));

    const [key] = await site.store.find('appKeys', { userId: person.id });
    const [{ lookupHash }] = await site.store.find('challenges', { ceremony: 'appAttest' });
    const overtaken = { appKeyId: key.id, counter: key.counter, lookupHash, signed: {} };
    expect(await spendAppProof(site.store, overtaken)).toBe(false);
  });

  test('an approval is signed for that one request', async () => {
    const { person, other, phone, payment } = await enrolled();
    const [small, large] = [await ok(other.request(person, 1)), await ok(other.request(person, 100))];
    await demanded(person.answer(small, 'approve'));
    await invalid(person.answer(small, 'approve', await phone.sign(payment)));
    const signature = await phone.sign({ action: 'approve', transactionID: small.id });
    await invalid(person.answer(large, 'approve', signature));
    await invalid(person.answer(small, 'approve', { ...signature, audience: 'private' }));
    expect((await ok(person.answer(small, 'approve', signature))).balance).toBe(499);
    await ok(person.answer(large, 'deny'));
  });
});

test.each([
  ['optional', 200, 200],
  ['enrolled', 403, 200],
  ['required', 403, 403],
])(
  'under the rule %s, unsigned payments get %i with a key and %i without, and asking is free',
  async (appAttestRule, ...statuses) => {
    const { person, other } = await enrolled();
    const ruled = await siteWith({ ...WITH_IOS_APP, appAttestRule });
    const [withKey, without] = [ruled.admit(person), ruled.admit(other)];
    expect([(await withKey.pay(other, 1)).status, (await without.pay(person, 1)).status]).toEqual(statuses);
    await ok(withKey.answer(await ok(withKey.request(other, 1)), 'cancel'));
    await invalid(without.pay(person, 1, await iphoneOf(other).sign({})));
  },
);

test('a site with no iOS app gives no challenge, and ignores the field', async () => {
  const { person, other } = await enrolled();
  const plain = (await siteWith({})).admit(person);
  await refused(plain.post('/me/app-attest/challenge'), 403, 'app_attest_off');
  await ok(plain.pay(other, 1, { appAttestAssertion: 'anything' }));
});
