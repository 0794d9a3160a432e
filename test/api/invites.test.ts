import { expect, test } from 'vitest';
import { createInvite, revokeInvite } from '../../src/accounts/users/invites.ts';
import { countStatuses, ok, refused } from '../support/caller.ts';
import { passSeconds } from '../support/clock.ts';
import { operatorOf } from '../support/operator.ts';
import { startSite, uniqueName } from '../support/site.ts';
import { times } from '../support/waiting.ts';

const site = await startSite({ signUp: 'invite' });
const newCode = async (terms?) => (await createInvite(site.store, terms)).code;
const ask = (invite?, username = uniqueName(), at = site) =>
  at.visitor().post('/signup/public-key/challenge', { username, invite });
const invalid = (answer) => refused(answer, 403, 'invalid_invite', 'invite');

/** Gives the step that finishes the sign-up. */
async function begin(invite, at = site, username = uniqueName()) {
  const visitor = at.visitor();
  const response = visitor.device.register(await visitor.signUpOptions(username, { invite }));
  return (on = at) => on.admit(visitor).finish(response);
}

test('an invite admits one account, however it is typed, and is checked before the name', async () => {
  const code = await newCode();
  const person = await site
    .visitor()
    .signUp('first', { invite: ` ${code.toLowerCase().replaceAll('-', ' ')}\n` });
  expect(await person.balance()).toBe(500);
  await invalid(ask(code));
  await refused(ask(123), 400, 'invalid_field', 'invite');
  await (await startSite({ databaseUrl: site.databaseUrl })).visitor().signUpOptions('open', { invite: 123 });
  await invalid(ask('made up', 'first'));
  for (const none of [undefined, ' ']) await refused(ask(none, 'first'), 403, 'invite_required', 'invite');
});

test('a race for its places, over two servers, fills them exactly', async () => {
  const second = await startSite({ databaseUrl: site.databaseUrl, signUp: 'invite' });
  const code = await newCode({ uses: 3 });
  const finishes = await times(8, (n) => begin(code, [site, second][n % 2]));
  expect(countStatuses(await times(8, (n) => finishes[n]()))).toEqual({ 200: 3, 403: 5 });
  expect((await site.audit()).isRight).toBe(true);
});

test('a sign-up that fails does not use it up', async () => {
  const code = await newCode();
  const [loser, winner] = [await begin(code, site, 'twice'), await begin(await newCode(), site, 'twice')];
  await ok(winner());
  await refused(loser(), 409, 'username_taken', 'username');
  await ok((await begin(code))());
});

test('it expires, and can be revoked, also in the middle of a ceremony', async () => {
  passSeconds(0);
  const [expiring, revoked] = [await newCode({ days: 2 }), await newCode()];
  passSeconds(2 * 86_400 - 1);
  const finishes = [await begin(expiring), await begin(revoked)];
  passSeconds(1);
  expect(await revokeInvite(site.store, revoked)).toBe(true);
  for (const finish of finishes) await invalid(finish());
});

test('a closed site takes nobody new, not even with an earlier challenge, and its people still sign in', async () => {
  const open = await startSite({ databaseUrl: site.databaseUrl });
  const closed = await startSite({ databaseUrl: site.databaseUrl, signUp: 'closed' });
  await refused(ask(await newCode(), uniqueName(), closed), 403, 'signup_closed');
  const finish = await begin('ignored', open);
  await refused(finish(closed), 403, 'signup_closed');
  await refused(finish(site), 403, 'invite_required', 'invite');
  await ok(closed.elsewhere(await open.signUp()).signIn());
});

test.each([
  [{}, 200],
  [{ signUp: 'invite' }, 401],
  [{ signUp: 'closed' }, 401],
  [{ signUp: 'closed', publicProfiles: true }, 200],
])('with %j, a signed-out search gets %i', async (options, status) => {
  const visitor = (await startSite({ databaseUrl: site.databaseUrl, ...options })).visitor();
  expect((await visitor.get('/profiles?query=first')).status).toBe(status);
});

test('the check of a username says what a challenge would, so nothing without an invite, and spends none', async () => {
  const invite = await newCode({ uses: 2 });
  const { username } = await site.visitor().signUp(uniqueName(), { invite });
  const check = (body) => ok(site.visitor().post('/signup/public-key/check', body));
  for (const [body, code] of [
    [{ username }, 'invite_required'],
    [{ username, invite: 'guess' }, 'invalid_invite'],
    [{ username: ` @${username.toUpperCase()}`, invite }, 'username_taken'],
    [{ username: 'two words', invite }, 'invalid_field'],
  ]) {
    const refusal = (await ask(body.invite, body.username)).body;
    expect([await check(body), refusal.code]).toEqual([{ available: false, refusal }, code]);
  }
  const free = uniqueName();
  expect(await check({ username: free, invite })).toEqual({ available: true });
  await site.visitor().signUp(free, { invite });
});

test("on Tessera's server, the set-up code admits sign-ups until the site has an organiser, also in the middle of a ceremony", async () => {
  const setupCode = 'a-code-for-setting-up';
  const fresh = await startSite({ signUp: 'invite', setupCode });
  await invalid(ask(`${setupCode}!`, uniqueName(), fresh));
  const late = await begin(setupCode, fresh);
  const teacher = await fresh.visitor().signUp('teacher', { invite: setupCode });
  await ok(teacher.post('/me/organiser', { code: setupCode }));
  await invalid(late());
  await invalid(ask(setupCode, uniqueName(), fresh));
});

test("on Tessera's server, an open site leaves the command line's plain invite unused", async () => {
  const open = await startSite({ databaseUrl: site.databaseUrl });
  const { invites } = await operatorOf(site.databaseUrl).json('invite');
  await open.visitor().signUp(uniqueName(), { invite: invites[0].code });
  await site.visitor().signUp(uniqueName(), { invite: invites[0].code });
});
