import { expect, test } from 'vitest';
import { issueRecoveryCode } from '../../src/accounts/recovery/recovery.ts';
import { readEvents } from '../../src/accounts/security-log.ts';
import { trimLog } from '../../src/accounts/sweeping.ts';
import { ok, refused } from '../support/caller.ts';
import { passSeconds } from '../support/clock.ts';
import { startSite, uniqueName } from '../support/site.ts';
import { PATIENTLY } from '../support/waiting.ts';

const APPLE = 'fbfc3007-154e-4ecc-8c0b-6e020557d7bd';
const DAY = 86_400;
const site = await startSite();
const brief = ({ type, outcome, reason }) =>
  [type, outcome === 'failure' && 'failed', reason].filter(Boolean).join(' ');

async function wholeLog({ store }) {
  const events = [];
  for await (const event of readEvents(store)) events.push(event);
  return events;
}

test('every ceremony and change is there, with its outcome and reason, and with no secret', async () => {
  const person = await site.signUp();
  await ok(person.signIn({ counter: 5 }));
  await refused(person.signIn({ counter: 5 }), 401, 'counter_not_increased');
  await ok(person.signIn({ counter: 6, flags: { backupEligible: true } }));
  const spare = person.newDevice();
  const { passkey } = await ok(person.addPasskey(spare));
  await refused(person.addPasskey(person.newDevice(), { rpId: 'example.com' }), 401, 'rp_id_mismatch');
  await ok(person.reauthenticate(spare));
  await ok(person.patch(`/me/passkeys/${passkey.id}`, { name: 'Spare' }));
  await ok(person.put('/me', { email: 'ada@example.com' }));
  await ok(person.put('/me/settings', { maxAudience: 'friends' }));
  await ok(person.get('/me/export'));
  const [laptop, tablet] = [1, 2].map(() => Object.assign(site.elsewhere(person), { device: spare }));
  await ok(laptop.signIn());
  await ok(laptop.post('/logout'));
  await ok(tablet.signIn());
  await ok(person.delete(`/me/sessions/${(await person.sessions())[0].id}`));
  await ok(person.delete(`/me/passkeys/${passkey.id}`));
  const codes = await person.recoveryCodes();
  const issued = await issueRecoveryCode(site.store, person.username);
  await refused(laptop.recover('a wrong guess'), 401, 'invalid_recovery_code');
  await ok(laptop.recover(codes[0]));
  await ok(laptop.addPasskey());

  expect((await laptop.events()).map(brief).reverse()).toEqual([
    'sign_up',
    'sign_in',
    'sign_in failed counter_not_increased',
    'sign_in backup_eligibility_changed',
    'passkey_added',
    'passkey_added failed rp_id_mismatch',
    'reauthentication',
    'passkey_renamed',
    'profile_changed',
    'settings_changed',
    'data_exported',
    'sign_in',
    'sign_out',
    'sign_in',
    'session_ended',
    'passkey_removed',
    'recovery_codes_created',
    'recovery_code_issued',
    'recovery_code_used failed invalid_recovery_code',
    'recovery_code_used',
    'passkey_added',
    'account_recovered',
  ]);
  const stored = JSON.stringify(await site.store.find('securityEvents', {}));
  for (const secret of [...codes, issued.code, 'guess', 'ada@example.com'])
    expect(stored).not.toContain(secret);
  expect(stored).not.toMatch(/[\w-]{43}/);
});

test('a ceremony has its duration, provider, attachment and device', async () => {
  const start = passSeconds(0);
  const person = await site.signUp(uniqueName(), { aaguid: APPLE, synced: true });
  const response = person.device.authenticate(await person.signInOptions());
  passSeconds(7);
  const headers = { 'user-agent': 'Wallet/3 CFNetwork/1568.100.1 Darwin/24.0.0' };
  await ok(
    person.post('/login/public-key', { ...response, authenticatorAttachment: 'cross-platform' }, headers),
  );
  const [signIn, signUp] = await person.events();
  expect(signIn).toEqual({
    id: expect.any(Number),
    dateCreated: start + 7,
    type: 'sign_in',
    outcome: 'success',
    reason: null,
    sessionID: (await person.sessions())[0].id,
    device: 'Wallet on an Apple device',
    passkeyID: (await person.passkeys())[0].id,
    aaguid: APPLE,
    provider: 'Apple Passwords',
    attachment: 'cross-platform',
    synced: true,
    userVerified: true,
    durationMs: 7000,
  });
  expect(signUp).toMatchObject({
    provider: 'Apple Passwords',
    attachment: 'platform',
    durationMs: 0,
    passkeyID: signIn.passkeyID,
  });
});

test('it names the passkey or sign-in that was acted on, as it was called then', async () => {
  const start = passSeconds(0);
  const laptop = await site.signUp();
  const { passkey } = await ok(laptop.addPasskey(laptop.newDevice({ aaguid: APPLE })));
  const phone = site.elsewhere(laptop);
  const response = phone.device.authenticate(await phone.signInOptions());
  await ok(phone.post('/login/public-key', response, { 'user-agent': 'okhttp/5' }));
  const [theirs, own] = await laptop.sessions();
  passSeconds(60);
  await ok(laptop.delete(`/me/sessions/${theirs.id}`));
  for (const name of ['Old phone', 'Lost phone'])
    await ok(laptop.patch(`/me/passkeys/${passkey.id}`, { name }));
  await ok(laptop.delete(`/me/passkeys/${passkey.id}`));
  const ofPasskey = { passkeyID: passkey.id, subjectDateCreated: start };
  expect(await laptop.events()).toMatchObject([
    { type: 'passkey_removed', ...ofPasskey, subjectName: 'Lost phone' },
    { type: 'passkey_renamed', ...ofPasskey, subjectName: 'Lost phone', subjectFormerName: 'Old phone' },
    { type: 'passkey_renamed', ...ofPasskey, subjectName: 'Old phone', subjectFormerName: 'Apple Passwords' },
    {
      type: 'session_ended',
      sessionID: own.id,
      device: own.device,
      endedSessionID: theirs.id,
      subjectName: 'okhttp on Android',
      subjectDateCreated: start,
    },
    { type: 'sign_in' },
    { type: 'passkey_added', ...ofPasskey, subjectName: 'Apple Passwords' },
    { type: 'sign_up', subjectName: 'Passkey' },
  ]);

  await ok(laptop.delete('/me'));
  const kept = await site.store.find('securityEvents', { userId: laptop.id });
  expect(kept).toHaveLength(8);
  expect(JSON.stringify(kept)).not.toMatch(/(Old|Lost) phone/);
});

test("failures that belong to no account are logged for the operator, and in nobody's own log", async () => {
  const own = await startSite();
  const person = await own.signUp();
  const stranger = person.newDevice();
  const options = await person.signUpOptions('never');
  await refused(
    person.finish(stranger.register(options, { flags: { userVerified: false } })),
    401,
    'user_not_verified',
  );
  await refused(person.finish(stranger.register(options)), 401, 'unknown_challenge');
  await refused(
    person.finish(stranger.authenticate(await person.signInOptions())),
    401,
    'unknown_credential',
  );
  await refused(person.recover('guess', 'never'), 401, 'invalid_recovery_code');
  await refused(person.finish({ response: { clientDataJSON: '*' } }), 400, 'malformed_response');
  expect((await wholeLog(own)).map((event) => [event.username, brief(event)])).toEqual([
    [person.username, 'sign_up'],
    [null, 'sign_up failed user_not_verified'],
    [null, 'sign_up failed unknown_challenge'],
    [null, 'sign_in failed unknown_credential'],
    [null, 'recovery_code_used failed invalid_recovery_code'],
  ]);
  expect(await person.events()).toHaveLength(1);
});

test('pages neither skip nor repeat while events are added', async () => {
  const person = await site.signUp();
  for (let count = 1; count < 5; count++) await ok(person.signIn());
  const all = await person.events();
  const paged = [];
  for (let last = ''; last !== null; await ok(person.signIn())) {
    const { events, pagination } = await ok(person.get(`/me/events?limit=2&lastEventID=${last}`));
    paged.push(...events);
    last = pagination.lastEventID;
  }
  expect(paged).toEqual(all);
});

test('a server deletes what is older than its retention, and nothing if that is for good', async () => {
  passSeconds(0);
  const own = await startSite();
  const person = await own.signUp();
  passSeconds(DAY);
  await ok(person.signIn());
  passSeconds(7 * DAY);
  await trimLog(own.store, Number.POSITIVE_INFINITY);
  expect(await person.events()).toHaveLength(2);
  await startSite({ databaseUrl: own.databaseUrl, eventRetentionDays: 7 });
  await expect.poll(async () => (await person.events()).map(brief), PATIENTLY).toEqual(['sign_in']);
});

test('a flood of failures pushes out older failures, and no success', async () => {
  const own = await startSite();
  const person = await own.signUp();
  await person.signIn({ rpId: 'example.com' });
  await ok(person.signIn());
  for (const _guess of [1, 2]) await person.recover('guess');
  await trimLog(own.store, 365, undefined, 2);
  expect((await person.events()).map(({ type }) => type)).toEqual([
    'recovery_code_used',
    'recovery_code_used',
    'sign_in',
    'sign_up',
  ]);
});
