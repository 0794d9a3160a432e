import { describe, expect, test } from 'vitest';
import { sweep } from '../../src/accounts/sweeping.ts';
import { countStatuses, ok, refused } from '../support/caller.ts';
import { passSeconds } from '../support/clock.ts';
import { startSite, uniqueName } from '../support/site.ts';

const DAY = 24 * 60 * 60;
const site = await startSite();
const checkWith = (headers, at = site) => at.visitor().raw('GET', '/checkAuthentication', undefined, headers);
const rowOf = (table, column, { id }) =>
  site.queries.selectFrom(table).selectAll().where(column, '=', id).executeTakeFirst();

describe('a challenge', () => {
  test('works once: a replayed sign-in is refused, even where the counter cannot tell', async () => {
    const person = await site.signUp(uniqueName(), { synced: true });
    const response = person.device.authenticate(await person.signInOptions());
    await ok(person.finish(response));
    await ok(person.post('/logout'));
    await refused(person.finish(response), 401, 'unknown_challenge');
    await refused(person.get('/me'), 401, 'not_signed_in');
  });

  test('works once in a race', async () => {
    const person = await site.signUp(uniqueName(), { synced: true });
    const response = person.device.authenticate(await person.signInOptions());
    const answers = await Promise.all(Array.from({ length: 10 }, () => person.finish(response)));
    expect(countStatuses(answers)).toEqual({ 200: 1, 401: 9 });
  });

  test('works only for the client that asked, and others cannot spend it', async () => {
    const person = await site.signUp();
    const response = person.device.authenticate(await person.signInOptions());
    const other = site.visitor();
    await refused(other.finish(response), 401, 'unknown_challenge');
    await other.signInOptions();
    await refused(other.finish(response), 401, 'unknown_challenge');
    await ok(person.finish(response));
  });

  test('lasts 10 minutes', async () => {
    const person = await site.signUp();
    passSeconds(0);
    const [first, second] = [await person.signInOptions(), await person.signInOptions()];
    passSeconds(599);
    await ok(person.finish(person.device.authenticate(first)));
    passSeconds(1);
    await refused(person.finish(person.device.authenticate(second)), 401, 'unknown_challenge');
  });

  test('from a second tab can finish too, whichever comes first', async () => {
    const person = site.visitor();
    const signInTab = await person.signInOptions();
    await person.signUp(uniqueName());
    expect((await ok(person.finish(person.device.authenticate(signInTab)))).username).toBe(person.username);
  });

  test('serves only the ceremony that it was issued for', async () => {
    const person = await site.signUp();
    const [signUp, signIn] = [await person.signUpOptions('never'), await person.signInOptions()];
    const assertion = person.device.authenticate({ ...signIn, challenge: signUp.challenge });
    await refused(person.finish(assertion), 401, 'type_mismatch');
    const registration = site.visitor().device.register({ ...signUp, challenge: signIn.challenge });
    await refused(person.finish(registration), 401, 'unknown_credential');
  });

  test('is spent by a refused answer, but not by a malformed one', async () => {
    const person = await site.signUp();
    const options = await person.signInOptions();
    const response = person.device.authenticate(options);
    const malformed = { ...response, response: { ...response.response, signature: '*' } };
    await refused(person.finish(malformed), 400, 'malformed_response');
    await refused(person.finish({ response: response.response }), 400, 'missing_field', 'id');
    await refused(
      person.finish(person.device.authenticate(options, { rpId: 'example.com' })),
      401,
      'rp_id_mismatch',
    );
    await refused(person.finish(response), 401, 'unknown_challenge');
  });
});

describe('nobody else gets in', () => {
  test.each([
    ['origin_mismatch', { clientData: { origin: 'http://localhost:3001' } }],
    ['cross_origin_not_allowed', { clientData: { crossOrigin: true } }],
    ['user_not_present', { flags: { userPresent: false } }],
    ['user_not_verified', { flags: { userVerified: false } }],
  ])('%s', async (code, overrides) => {
    const person = await site.signUp();
    await ok(person.post('/logout'));
    await refused(person.signIn(overrides), 401, code);
    await refused(person.get('/checkAuthentication'), 401, 'not_signed_in');
  });

  test("with their own key and another's credential id or user handle", async () => {
    const [one, other] = await site.signUpMany(2);
    const theirs = other.device.authenticate(await other.signInOptions());
    const forge = async (id) => {
      const { response } = one.device.authenticate(await one.signInOptions());
      return one.finish({ id, response: { ...response, userHandle: theirs.response.userHandle } });
    };
    await refused(forge(theirs.id), 401, 'invalid_signature');
    await refused(forge(one.device.authenticate(await one.signInOptions()).id), 401, 'user_handle_mismatch');
  });

  test('with a passkey that was never registered', async () => {
    const visitor = site.visitor();
    visitor.device.register(await visitor.signUpOptions(uniqueName()));
    await refused(visitor.signIn(), 401, 'unknown_credential');
  });

  test('with their own passkey, after naming another account', async () => {
    const [one, other] = await site.signUpMany(2);
    const options = await one.signInOptions({ username: other.username });
    await refused(
      one.finish(one.device.authenticate({ ...options, allowCredentials: [] })),
      401,
      'credential_not_allowed',
    );
  });
});

describe('keys that are not discoverable', () => {
  test.each([null, '', undefined])('sign in by username, with the user handle %j', async (userHandle) => {
    const person = await site.signUp();
    const options = await person.signInOptions({ username: ` @${person.username.toUpperCase()}` });
    const { id, response } = person.device.authenticate(options);
    expect(options.allowCredentials).toEqual([{ type: 'public-key', id, transports: ['internal'] }]);
    await ok(person.finish({ id, response: { ...response, userHandle } }));
  });

  test('an unknown username gets one steady id that nobody holds', async () => {
    const ask = async () => (await site.visitor().signInOptions({ username: 'nobody' })).allowCredentials;
    expect(await ask()).toHaveLength(1);
    expect(await ask()).toEqual(await ask());
  });
});

describe('counters and backup flags', () => {
  test('a device-bound counter must rise, whatever flags the response claims', async () => {
    const person = await site.signUp();
    await ok(person.signIn({ counter: 9 }));
    await refused(person.signIn({ counter: 9 }), 401, 'counter_not_increased');
    await refused(
      person.signIn({ counter: 8, flags: { backupEligible: true } }),
      401,
      'counter_not_increased',
    );
  });

  test('of two copies of a device-bound key that race with one counter, one gets in', async () => {
    const person = await site.signUp();
    const responses = [];
    for (let n = 0; n < 6; n++)
      responses.push(person.device.authenticate(await person.signInOptions(), { counter: 4 }));
    expect(countStatuses(await Promise.all(responses.map(person.finish)))).toEqual({ 200: 1, 401: 5 });
  });

  test("a synced passkey's counter may fall, and the highest is kept", async () => {
    const person = await site.signUp(uniqueName(), { synced: true });
    await ok(person.signIn({ counter: 9 }));
    await ok(person.signIn({ counter: 3 }));
    expect((await rowOf('passkeys', 'user_id', person)).counter).toBe(9);
  });

  test('use and change have their own times', async () => {
    const created = passSeconds(0);
    const person = await site.signUp();
    const used = passSeconds(60);
    await ok(person.signIn());
    expect(await rowOf('passkeys', 'user_id', person)).toMatchObject({
      updated_at: created,
      last_used_at: used,
    });

    const changed = passSeconds(60);
    await ok(person.signIn({ flags: { backupEligible: true, backedUp: true } }));
    const flags = { backup_eligible: 1, backed_up: 1 };
    expect(await rowOf('passkeys', 'user_id', person)).toMatchObject({
      ...flags,
      created_at: created,
      updated_at: changed,
    });

    const edited = passSeconds(60);
    await ok(person.put('/me', { firstName: 'Ada' }));
    expect(await rowOf('users', 'id', person)).toMatchObject({
      created_at: created,
      last_sign_in_at: changed,
      updated_at: edited,
    });
  });
});

describe('the sign-in cookie', () => {
  test('is HttpOnly and Lax, and Secure on https even when a proxy forwards plain http', async () => {
    const cookieAt = async (at) => (await (await at.signUp()).signIn()).headers.get('set-cookie');
    const attributes = '=[\\w-]{43}; Max-Age=2592000; Path=/; HttpOnly';
    expect(await cookieAt(site)).toMatch(new RegExp(`^tessera_session${attributes}; SameSite=Lax$`));
    expect(await cookieAt(await startSite({ origins: ['https://pay.example.com'] }))).toMatch(
      new RegExp(`^__Host-tessera_session${attributes}; Secure; SameSite=Lax$`),
    );
  });

  test('is new at each sign-in, and the last one ends', async () => {
    const person = await site.signUp();
    const earlier = person.jar.header;
    await ok(person.signIn());
    await refused(checkWith(earlier), 401, 'not_signed_in');
    await ok(checkWith(person.jar.header));
  });

  test('is stored only as a hash', async () => {
    const person = await site.signUp();
    const [, token] = person.jar.header.cookie.match(/tessera_session=([\w-]+)/);
    const stored = (await rowOf('sessions', 'user_id', person)).token_hash.toString('base64url');
    expect(stored).toHaveLength(43);
    expect(stored).not.toBe(token);
    await refused(checkWith({ cookie: `tessera_session=${stored}` }), 401, 'not_signed_in');
  });

  test('ends on the server at sign-out, and leaves other devices signed in', async () => {
    const phone = await site.signUp();
    const laptop = Object.assign(site.visitor(), { device: phone.device });
    await ok(laptop.signIn());
    const kept = phone.jar.header;
    await ok(phone.post('/logout'));
    await ok(phone.post('/logout'));
    await refused(checkWith(kept), 401, 'not_signed_in');
    await ok(laptop.get('/checkAuthentication'));
  });

  test('holds on a second server with the same secret, and not under another', async () => {
    const { jar } = await site.signUp();
    const { databaseUrl } = site;
    await ok(checkWith(jar.header, await startSite({ databaseUrl })));
    await refused(
      checkWith(jar.header, await startSite({ databaseUrl, sessionSecret: 'other' })),
      401,
      'not_signed_in',
    );
  });

  test('expires after 30 days, and is then deleted with old challenges', async () => {
    const own = await startSite();
    const stored = async (table) => (await own.queries.selectFrom(table).selectAll().execute()).length;
    passSeconds(0);
    const person = await own.signUp();
    await person.signInOptions();
    passSeconds(30 * DAY - 1);
    await person.signInOptions();
    await sweep(own.store);
    await ok(person.get('/checkAuthentication'));
    passSeconds(1);
    await refused(person.get('/checkAuthentication'), 401, 'not_signed_in');
    await sweep(own.store);
    expect([await stored('sessions'), await stored('challenges')]).toEqual([0, 1]);
  });

  test('counts as a recent passkey check for 5 minutes', async () => {
    passSeconds(0);
    const person = await site.signUp();
    passSeconds(300);
    await ok(person.post('/me/passkeys/challenge'));
    passSeconds(1);
    await refused(person.post('/me/passkeys/challenge'), 403, 'reauthentication_required');
    await ok(person.signIn());
    await ok(person.post('/me/passkeys/challenge'));
  });
});
