import { expect, test } from 'vitest';
import { issueRecoveryCode } from '../../src/accounts/recovery/recovery.ts';
import { countStatuses, ok, refused } from '../support/caller.ts';
import { passSeconds } from '../support/clock.ts';
import { startSite, uniqueName } from '../support/site.ts';
import { times } from '../support/waiting.ts';

const site = await startSite();
const wrong = (answer) => refused(answer, 401, 'invalid_recovery_code');

async function withCodes() {
  const person = await site.signUp();
  const newPhone = () => Object.assign(site.visitor(), { username: person.username });
  return { person, codes: await person.recoveryCodes(), newPhone };
}

test('a code allows adding a passkey, which signs in with a new cookie and ends every other sign-in', async () => {
  const { person: lost, codes, newPhone } = await withCodes();
  const [phone, rival] = [newPhone(), newPhone()];
  await ok(rival.recover(codes[1]));
  expect(await ok(phone.recover(codes[0], ` @${lost.username.toUpperCase()}`))).toEqual({
    ok: true,
    username: lost.username,
  });
  expect(await ok(phone.get('/site'))).toMatchObject({ signedIn: false, recovering: true });
  expect((await lost.sessions()).map(({ passkeyID }) => passkeyID)).toEqual([null, null, expect.any(Number)]);

  const recoveryCookie = phone.jar.header;
  await ok(phone.addPasskey(phone.device));
  expect(await phone.me()).toMatchObject({ id: lost.id, balance: 500 });
  expect(await phone.sessions()).toMatchObject([{ current: true }]);
  for (const headers of [lost.jar.header, rival.jar.header, recoveryCookie])
    await refused(site.visitor().post('/me/passkeys/challenge', {}, headers), 401, 'not_signed_in');
  expect((await ok(phone.get('/me/recovery-codes'))).remaining).toBe(8);
  await ok(phone.signIn());
});

test('a failed ceremony can be tried again for 15 minutes', async () => {
  passSeconds(0);
  const { codes, newPhone } = await withCodes();
  const phone = newPhone();
  await ok(phone.recover(codes[0]));
  await refused(phone.addPasskey(phone.device, { flags: { userVerified: false } }), 401, 'user_not_verified');
  passSeconds(899);
  const options = await ok(phone.post('/me/passkeys/challenge'));
  passSeconds(1);
  await refused(phone.post('/me/passkeys', phone.device.register(options)), 401, 'not_signed_in');
});

test('there are ten different codes, and each works once, for its own account', async () => {
  const { codes, newPhone } = await withCodes();
  const other = await withCodes();
  expect(new Set(codes).size).toBe(10);
  expect(codes[0]).toMatch(/^([0-9A-Z]{4}-){5}[0-9A-Z]{4}$/);
  await wrong(other.newPhone().recover(codes[0]));
  expect(countStatuses(await times(4, () => newPhone().recover(codes[0])))).toEqual({ 200: 1, 401: 3 });
});

test('codes are stored only as hashes, and outlive a change of the session secret', async () => {
  const { person, codes } = await withCodes();
  const stored = JSON.stringify(await site.store.find('recoveryCodes', { userId: person.id }));
  for (const code of codes) expect(stored.replaceAll('-', '')).not.toContain(code.replaceAll('-', ''));
  const rotated = await startSite({ databaseUrl: site.databaseUrl, sessionSecret: 'another' });
  await ok(rotated.visitor().recover(codes[0], person.username));
});

test('new codes end the old ones, and a recovery that an old one began', async () => {
  const { person, codes, newPhone } = await withCodes();
  const thief = newPhone();
  await ok(thief.recover(codes[0]));
  const fresh = await person.recoveryCodes();
  await refused(thief.post('/me/passkeys/challenge'), 401, 'not_signed_in');
  await wrong(thief.recover(codes[1]));
  await ok(newPhone().recover(fresh[0]));
});

test('five wrong guesses, from anywhere and at once, shut an account to codes for 15 minutes', async () => {
  passSeconds(0);
  const { person, codes, newPhone } = await withCodes();
  const bystander = await withCodes();
  const second = await startSite({ databaseUrl: site.databaseUrl });
  const answers = await times(12, (n) =>
    [site, second][n % 2].visitor().recover(`guess ${n}`, person.username),
  );
  expect(countStatuses(answers)).toEqual({ 401: 5, 429: 7 });
  passSeconds(899);
  const { headers } = await refused(newPhone().recover(codes[0]), 429, 'too_many_guesses');
  expect(headers.get('retry-after')).toBe('1');
  await ok(bystander.newPhone().recover(bystander.codes[0]));
  await ok(person.signIn());
  passSeconds(1);
  await ok(newPhone().recover(codes[0]));
});

test('a username that nobody has gets the same answers', async () => {
  passSeconds(0);
  const { person } = await withCodes();
  const answersFor = async (username) => {
    const answers = [];
    while (answers.length < 6) answers.push((await site.visitor().recover('guess', username)).text);
    return answers;
  };
  expect(await answersFor(uniqueName())).toEqual(await answersFor(person.username));
});

test("an operator's code forgives guesses, replaces their last, spares the person's own, and lasts three days", async () => {
  passSeconds(0);
  const { person, codes, newPhone } = await withCodes();
  const issue = async () => (await issueRecoveryCode(site.store, `@${person.username}`)).code;
  await times(5, () => wrong(newPhone().recover('guess')));
  const [replaced, current] = [await issue(), await issue()];
  expect((await ok(person.get('/me/recovery-codes'))).remaining).toBe(10);
  await wrong(newPhone().recover(replaced));
  passSeconds(3 * 86_400 - 1);
  await ok(newPhone().recover(current));
  const late = await issue();
  passSeconds(3 * 86_400);
  await wrong(newPhone().recover(late));
  await ok(newPhone().recover(codes[0]));
});

test("the operator's next code ends a recovery that their last one began", async () => {
  const { person, newPhone } = await withCodes();
  const impostor = newPhone();
  await ok(impostor.recover((await issueRecoveryCode(site.store, person.username)).code));
  await issueRecoveryCode(site.store, person.username);
  await refused(impostor.post('/me/passkeys/challenge'), 401, 'not_signed_in');
  await person.me();
});

test('the cookie on a lost device cannot end a recovery without a passkey check', async () => {
  const { person: lost, codes, newPhone } = await withCodes();
  passSeconds(301);
  const phone = newPhone();
  await ok(phone.recover(codes[0]));
  const path = `/me/sessions/${(await lost.sessions())[0].id}`;
  await refused(lost.delete(path), 403, 'reauthentication_required');
  await ok(phone.post('/me/passkeys/challenge'));
  await ok(lost.reauthenticate());
  await ok(lost.delete(path));
  await refused(phone.post('/me/passkeys/challenge'), 401, 'not_signed_in');
});

test('a code whose answer was lost works again with the same retry key, until that recovery ends', async () => {
  const owner = await site.signUp();
  const [code, another] = await owner.recoveryCodes();
  const attempt = { username: owner.username, code, retryKey: 'sixteen or more characters' };
  await ok(site.elsewhere(owner).post('/recover', attempt));
  const again = site.elsewhere(owner);
  for (const change of [{ retryKey: undefined }, { retryKey: 'the key of someone else' }, { code: 'wrong' }])
    await refused(again.post('/recover', { ...attempt, ...change }), 401, 'invalid_recovery_code');
  await refused(
    again.post('/recover', { ...attempt, code: another, retryKey: 'short' }),
    400,
    'invalid_field',
    'retryKey',
  );
  await ok(again.post('/recover', { ...attempt, code: code.toLowerCase() }));
  await ok(again.addPasskey());
  expect((await ok(again.get('/me/recovery-codes'))).remaining).toBe(9);
  await refused(site.elsewhere(owner).post('/recover', attempt), 401, 'invalid_recovery_code');
});
