import { describe, expect, test, vi } from 'vitest';
import { ACCOUNT_ROUTES } from '../../src/accounts/http/routes/index.ts';
import { ApiError, createAccounts, StoreUnavailableError, toNodeHandler } from '../../src/accounts/index.ts';
import { DOORS, listen, openDoor } from '../support/account-doors.ts';
import { countStatuses, ok, refused } from '../support/caller.ts';
import { passSeconds } from '../support/clock.ts';
import { WITH_IOS_APP } from '../support/iphone.ts';
import { memoryStore } from '../support/memory-store.ts';
import { atEnd } from '../support/scratch.ts';
import { ORIGIN } from '../support/site.ts';
import { times } from '../support/waiting.ts';

const FOREIGN = { origin: 'https://elsewhere.example' };
const JSON_TYPE = { 'content-type': 'application/json' };
const FORM_TYPE = { 'content-type': 'application/x-www-form-urlencoded' };
const CHECK = '/signup/public-key/check';

const ODD_REQUESTS = [
  ['POST', CHECK, '{"username":"ada"}'],
  ['POST', CHECK, '{"username":"bo"}', FORM_TYPE],
  ['POST', CHECK, 'username=bo', FORM_TYPE],
  ['POST', CHECK, 'username=bo&username=cy', FORM_TYPE],
  ['POST', CHECK, '{"username":', JSON_TYPE],
  ['POST', CHECK, '[]', JSON_TYPE],
  ['POST', CHECK, '{"username":12}', JSON_TYPE],
  ['POST', CHECK, '{"username":"a\\u0000"}', JSON_TYPE],
  ['POST', CHECK, new Uint8Array([0xff, 0xfe]), JSON_TYPE],
  ['POST', CHECK, `${'['.repeat(65)}${']'.repeat(65)}`, JSON_TYPE],
  ['POST', CHECK, `"${'x'.repeat(256 * 1024)}"`, JSON_TYPE],
  ['POST', CHECK, '{"username":"bo"}', FOREIGN],
  ['POST', CHECK, '{"username":"bo"}', { 'sec-fetch-site': 'cross-site' }],
  ['GET', '/me/events?limit=0'],
  ['GET', '/me/events?limit=1&limit=2'],
  ['GET', '/me/events?limit=many'],
  ['GET', '/me/recovery-codes', undefined, { 'expected-user-id': '999' }],
  ['HEAD', '/me/recovery-codes'],
  ['PATCH', '/me/passkeys/one', '{"name":"x"}'],
  ['PATCH', '/me/passkeys/%39%39', '{"name":"x"}'],
  ['GET', '/.well-known/apple-app-site-association'],
] as const;

/** All of an answer but what is random, and what the server below the routes adds. */
function shapeOf({ status, headers, body }) {
  const own = [...headers].filter(([name]) =>
    /^(x-|cache-|retry-|set-cookie|content-(type|sec|disp))/.test(name),
  );
  const withoutTokens = own.map(([name, value]) => [name, value.replace(/=[\w-]{40,}/, '=TOKEN')]);
  return { status, headers: withoutTokens, body: status === 200 ? Object.keys(body ?? {}) : body };
}

test('every route gives the same answer through every door, to strangers, to members and to odd input', async () => {
  passSeconds(0);
  const [expected, ...others] = await Promise.all(
    DOORS.map(async (door) => {
      const { visitor, signUp } = await openDoor(door, WITH_IOS_APP);
      const member = await signUp('ada');
      const answers = {};
      for (const [place, [method, path, body, headers]] of ODD_REQUESTS.entries())
        answers[`${place} ${method} ${path}`] = shapeOf(await member.raw(method, path, body, headers));
      const file = answers[Object.keys(answers).at(-1)];
      // The plugin leaves the headers of these files to the app.
      file.headers = file.headers.filter(([name]) => /^(cache-control|content-type)$/.test(name));
      for (const { method, url } of ACCOUNT_ROUTES) {
        const path = url.replace(':id', '99');
        answers[`stranger ${method} ${url}`] = shapeOf(await visitor().send(method, path));
        answers[`member ${method} ${url}`] = shapeOf(await member.send(method, path));
        if (url === '/logout') await ok(member.signIn());
      }
      return answers;
    }),
  );
  expect(Object.keys(countStatuses(Object.values(expected))).join()).toBe('200,400,401,403,404,409,413');
  for (const answers of others) expect(answers).toEqual(expected);
});

describe.each(DOORS)('through %s', (door) => {
  test('an outage of the store is a 503 that says whether the change may have been saved', async () => {
    const store = memoryStore();
    const person = await (await openDoor(door, { store })).signUp('ada');
    const failure = new StoreUnavailableError('db.internal is down', { isOutcomeUnknown: true });
    vi.spyOn(store, 'transaction').mockRejectedValue(failure);
    expect((await person.post('/me/recovery-codes')).body).toMatchObject({ outcome: 'unknown' });
    const finding = vi
      .spyOn(store, 'find')
      .mockRejectedValue(new StoreUnavailableError('db.internal is down'));
    const { headers, text } = await refused(person.get('/me/passkeys'), 503, 'database_unavailable');
    expect([headers.get('retry-after'), text.includes('db.internal')]).toEqual(['1', false]);
    expect((await person.get('/who')).status).toBe(503);
    finding.mockRestore();
    await ok(person.get('/who'));
  });

  test("the app's own routes keep a shared sign-in going, unless the call is marked as background", async () => {
    const person = await (await openDoor(door, { sharedDevices: true })).signUp('ada');
    expect((await person.signIn()).headers.get('set-cookie')).not.toMatch(/max-age|expires/i);
    passSeconds(870);
    await ok(person.get('/who'));
    passSeconds(870);
    await ok(person.send('GET', '/who', undefined, { 'background-request': 'true' }));
    await ok(person.get('/checkAuthentication'));
    passSeconds(30);
    expect((await person.get('/who')).status).toBe(401);
  });

  test('the pages for passkeys are served at their well-known path', async () => {
    const { visitor } = await openDoor(door, { passkeyEndpoints: { manage: '/keys' } });
    expect(await ok(visitor().get('/.well-known/passkey-endpoints'))).toEqual({ manage: `${ORIGIN}/keys` });
  });

  test('an export that fails at once is a 500, and so is an ApiError with no status', async () => {
    const failing = { [Symbol.asyncIterator]: () => ({ next: () => Promise.reject(new Error('No.')) }) };
    const onDelete = () => Promise.reject(new ApiError('banned', 'Closed.'));
    const person = await (await openDoor(door, { exportData: () => ({ failing }), onDelete })).signUp('ada');
    await refused(person.get('/me/export'), 500, 'internal_error');
    await refused(person.delete('/me'), 500, 'internal_error');
  });

  test('an endless export stops when its caller hangs up, and that is no error', async () => {
    let hasStopped = false;
    async function* notes() {
      try {
        while (true) yield 'x'.repeat(20_000);
      } finally {
        hasStopped = true;
      }
    }
    const log = { info() {}, warn() {}, error: vi.fn() };
    const options = { exportData: () => ({ notes: notes() }), ...(!door.includes('Fastify') && { log }) };
    const person = await (await openDoor(door, options)).signUp('ada');
    const reader = (
      await person.fetch(`${person.url}/me/export`, { headers: person.jar.header })
    ).body.getReader();
    await new Promise((resolve) => setTimeout(resolve, 50));
    await reader.read();
    await reader.cancel();
    await expect.poll(() => hasStopped).toBe(true);
    await ok(person.get('/who'));
    expect(log.error.mock.calls).toEqual([]);
  });

  test('a body of no declared length stops at the limit, and the next request works', async () => {
    const { visitor } = await openDoor(door);
    const caller = visitor();
    const body = new Blob(['x'.repeat(300_000)]).stream();
    const answer = await caller.fetch(caller.url + CHECK, { method: 'POST', body, duplex: 'half' });
    expect([answer.status, (await answer.json()).code]).toEqual([413, 'body_too_large']);
    await caller.signInOptions();
  });

  test('a sign-in that ends while its body is on the way changes nothing', async () => {
    const person = await (await openDoor(door)).signUp('ada');
    const { readable, writable } = new TransformStream();
    const writer = writable.getWriter();
    const init = { method: 'POST', body: readable, duplex: 'half', headers: person.jar.header };
    const answer = person.fetch(`${person.url}/me/reauthenticate/challenge`, init);
    void writer.write(Buffer.from('{'));
    await new Promise((resolve) => setTimeout(resolve, 150));
    await ok(person.post('/logout'));
    await writer.write(Buffer.from('}'));
    await writer.close();
    expect((await answer).status).toBe(401);
  });

  test("the app's routes can ask for a sign-in, the origin check and a fresh passkey check", async () => {
    const { visitor, signUp } = await openDoor(door);
    const person = await signUp('ada');
    const recovering = visitor();
    await ok(recovering.recover((await person.recoveryCodes())[0], 'ada'));
    const codeOf = async (answer) => (await answer).body.code;
    expect(await ok(person.post('/who', {}))).toMatchObject({ username: 'ada' });
    expect(await codeOf(visitor().get('/who'))).toBe('not_signed_in');
    expect(await codeOf(recovering.get('/who'))).toBe('recovery_only');
    expect(await codeOf(person.post('/who', {}, FOREIGN))).toBe('foreign_origin');
    await ok(person.get('/vault'));
    passSeconds(301);
    expect(await codeOf(person.get('/vault'))).toBe('reauthentication_required');
    await ok(person.reauthenticate());
    await ok(person.get('/vault'));
  });
});

describe('createAccounts', () => {
  async function create(options = {}) {
    const accounts = await createAccounts({ store: memoryStore(), origins: [ORIGIN], ...options });
    atEnd(accounts.close);
    return accounts;
  }
  const post = (path, init = {}) => new Request(ORIGIN + path, { method: 'POST', ...init });

  test("getSession reads a Request, Node's request or bare headers, and takes a foreign write for signed out", async () => {
    const { accounts, signUp } = await openDoor('the Fetch handler');
    const headers = (await signUp('ada')).jar.header;
    const signIn = { id: expect.any(Number), userId: expect.any(Number), verifiedAt: expect.any(Number) };
    for (const request of [
      post('/', { headers }),
      { method: 'POST', headers },
      { headers: new Headers(headers) },
    ])
      expect(await accounts.getSession(request)).toEqual(signIn);
    const foreign = post('/', { headers: { ...headers, ...FOREIGN } });
    expect([await accounts.getSession(foreign), await accounts.getSession(post('/'))]).toEqual([
      undefined,
      undefined,
    ]);
    expect(() => accounts.checkOrigin(foreign)).toThrow('Browsers may write only from');
    expect(accounts.checkOrigin(post('/', { headers: { origin: ORIGIN } }))).toBeUndefined();
    await expect(accounts.getSession({ raw: foreign })).rejects.toThrow('c.req.raw');
  });

  test.each(['/auth', 'auth', '/auth/'])(
    'under the prefix %s, only the well-known files stay at the root',
    async (prefix) => {
      const { handles, handler } = await create({ prefix, ...WITH_IOS_APP });
      const paths = [
        '/auth/me/passkeys/',
        '/.well-known/apple-app-site-association',
        '/me/passkeys',
        '/auth/me',
        '/.well-known/webauthn',
      ];
      expect(paths.map((path) => handles(new Request(ORIGIN + path)))).toEqual([
        true,
        true,
        false,
        false,
        false,
      ]);
      expect(await (await handler(post('/logout'))).json()).toMatchObject({ code: 'route_not_found' });
    },
  );

  test('each address has its own rate limit, and a missing address draws one warning', async () => {
    passSeconds(0);
    const log = { info() {}, warn: vi.fn(), error() {} };
    const { handler } = await create({ log });
    const ask = (client) => handler(new Request(`${ORIGIN}/checkAuthentication`), client);
    expect(countStatuses(await times(1201, () => ask({ address: '192.0.2.1' })))).toEqual({
      401: 1200,
      429: 1,
    });
    const statuses = ['::ffff:192.0.2.1', '192.0.2.2'].map(
      async (address) => (await ask({ address })).status,
    );
    expect([await Promise.all(statuses), log.warn.mock.calls]).toEqual([[429, 401], []]);
    await times(2, () => ask({ params: {} }));
    expect(log.warn.mock.calls).toEqual([[expect.stringContaining('{ address }')]]);
  });

  test('a body that something else has read is an error whose log line gives the fix', async () => {
    const log = { info() {}, warn() {}, error: vi.fn() };
    const request = post(CHECK, { body: '{}' });
    await request.text();
    expect((await (await create({ log })).handler(request)).status).toBe(500);
    expect(log.error.mock.calls[0][0].err.message).toContain('request.clone()');
  });

  test("another library's error stays in the log, whatever status it carries", async () => {
    const log = { info() {}, warn() {}, error: vi.fn() };
    const err = Object.assign(new Error('The key sk_123 is invalid'), { statusCode: 401 });
    const answer = (await create({ log })).errorResponse(err);
    expect([answer.status, (await answer.text()).includes('sk_123')]).toEqual([500, false]);
    expect(log.error).toHaveBeenCalledWith({ err }, 'request failed');
  });

  test('it shares sign-ins with the plugin, and needs no framework at all', async () => {
    const store = memoryStore();
    const person = await (await openDoor('the Fastify plugin', { store })).signUp('ada');
    person.url = await listen(toNodeHandler(await create({ store })));
    expect(await person.passkeys()).toHaveLength(1);
    await refused(person.get('/elsewhere'), 404, 'route_not_found');
  });

  test.each([
    [{ store: Promise.resolve(memoryStore()) }, /await openSqlStore/],
    [{ origin: ORIGIN }, /The nearest is "origins"/],
    [{ defaultAccess: 'signedIn' }, /only requireSession guards/],
    [{ prefix: 'https://example.com/auth' }, /a path such as/],
    [{ log: console.log }, /a logger with info/],
  ])('%j stops the start', (options, message) => expect(create(options)).rejects.toThrow(message));

  test('toNodeHandler says when an await is missing', () => {
    expect(() => toNodeHandler(create())).toThrow('await');
  });
});
