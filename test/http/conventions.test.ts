import { describe, expect, test } from 'vitest';
import { countStatuses, ok, refused } from '../support/caller.ts';
import { passSeconds } from '../support/clock.ts';
import { ORIGIN, startSite } from '../support/site.ts';

const site = await startSite();
const [payer, payee] = await site.signUpMany(2);
const FORM = { 'content-type': 'application/x-www-form-urlencoded' };
const MULTIPART = { 'content-type': 'multipart/form-data; boundary=7MA4YWxk' };
const part = (name, value) =>
  `--7MA4YWxk\r\nContent-Disposition: form-data; name="${name}"\r\n\r\n${value}\r\n`;
const JSON_TYPE = { 'content-type': 'application/json' };
const fields = { targetID: payee.id, amount: 0.25, note: 'a+b & c=d 100% é' };

describe('bodies', () => {
  const multipart = new FormData();
  for (const [name, value] of Object.entries(fields)) multipart.set(name, String(value));

  test.each([
    ['JSON labelled as a form', JSON.stringify(fields), FORM],
    [
      'JSON with a byte-order mark and a charset',
      `\ufeff\n${JSON.stringify(fields)}`,
      { 'content-type': 'application/json; charset=utf-8' },
    ],
    ['JSON labelled as text', JSON.stringify(fields), {}],
    ['JSON with no label', Buffer.from(JSON.stringify(fields)), {}],
    ['a real form', new URLSearchParams(fields), {}],
    ['a multipart form', multipart, {}],
  ])('%s', async (_name, body, headers) => {
    expect(await ok(payer.raw('POST', '/transactions', body, headers))).toMatchObject({
      amount: 0.25,
      note: fields.note,
    });
  });

  test.each([{}, FORM, JSON_TYPE, { 'content-type': '' }, { 'content-type': 'text/plain' }])(
    'none, with %j',
    async (headers) => {
      const visitor = site.visitor();
      expect((await ok(visitor.raw('POST', '/login/public-key/challenge', undefined, headers))).rpId).toBe(
        'localhost',
      );
      await ok(visitor.raw('POST', '/logout', undefined, headers));
    },
  );

  test.each([
    ['cut-off JSON', '{"amount":', JSON_TYPE],
    ['cut-off JSON labelled as a form', '{"amount":', FORM],
    ['a list', '[1]', JSON_TYPE],
    ['a deep list', `${'['.repeat(100_000)}${']'.repeat(100_000)}`, JSON_TYPE],
    ['a string', '"x"', JSON_TYPE],
    ['Latin-1', Buffer.from('{"note":"é"}', 'latin1'), JSON_TYPE],
    ['a form in Latin-1', 'note=%E9', FORM],
    ['a multipart form in Latin-1', Buffer.from(`${part('note', 'é')}--7MA4YWxk--\r\n`, 'latin1'), MULTIPART],
    ['a broken multipart form', 'x', MULTIPART],
  ])('%s is refused', (_name, body, headers) =>
    refused(payer.raw('POST', '/transactions', body, headers), 400, 'malformed_body'),
  );

  test('over 256 KiB is refused', () =>
    refused(payer.pay(payee, 1, { padding: 'x'.repeat(256 * 1024) }), 413, 'body_too_large'));
});

describe('fields', () => {
  const { targetID, ...rest } = fields;

  test.each(['targetID', 'targetId', 'target_id'])(
    '%s names the target, as a number or as digits',
    async (name) => {
      for (const id of [targetID, String(targetID)]) {
        expect((await ok(payer.post('/transactions', { ...rest, [name]: id }))).target.id).toBe(payee.id);
      }
    },
  );

  test('one that a form repeats is refused', async () => {
    const pairs = [...Object.entries(fields), ['amount', 100]];
    const multipart = `${pairs.map(([name, value]) => part(name, value)).join('')}--7MA4YWxk--\r\n`;
    await refused(
      payer.raw('POST', '/transactions', new URLSearchParams(pairs)),
      400,
      'invalid_field',
      'amount',
    );
    await refused(payer.raw('POST', '/transactions', multipart, MULTIPART), 400, 'invalid_field', 'amount');
  });

  test('two spellings that disagree are refused', () =>
    refused(payer.pay(payee, 1, { targetId: payee.id + 7 }), 400, 'invalid_field', 'targetID'));

  test('unknown ones are ignored, and null means absent', async () => {
    const extra = '"actor_id":2,"status":"pending","audience":null,"__proto__":{"action":"request"}';
    const body = JSON.stringify(fields).replace('{', `{${extra},`);
    expect(await ok(payer.raw('POST', '/transactions', body, JSON_TYPE))).toMatchObject({
      actor: { id: payer.id },
      status: 'settled',
      audience: 'private',
    });
  });
});

test("the framework's own errors have the same shape", async () => {
  await refused(payer.get('/nowhere'), 404, 'route_not_found');
  await refused(payer.send('DELETE', '/transactions/1'), 404, 'route_not_found');
  await refused(payer.get('/profiles/abc'), 400, 'invalid_field', 'userID');
  await refused(payer.get('/profiles/%zz'), 400, 'malformed_request');
  await refused(payer.raw('POST', '/transactions', '{}', { 'content-type': ';;' }), 400, 'malformed_request');
  await refused(
    payer.raw('GET', '/me', undefined, { padding: 'x'.repeat(20_000) }),
    400,
    'malformed_request',
  );
});

describe('origins', () => {
  test.each([
    { origin: 'https://elsewhere.example' },
    { origin: 'null' },
    { origin: 'http://localhost:3001' },
    { origin: site.url },
    { 'sec-fetch-site': 'cross-site' },
  ])('a write with %j is refused', async (headers) => {
    const before = await payer.balance();
    await refused(payer.pay(payee, 1, {}, headers), 403, 'foreign_origin');
    await refused(payer.post('/logout', undefined, headers), 403, 'foreign_origin');
    expect(await payer.balance()).toBe(before);
  });

  test("a write from the site's own origin works", () => ok(payer.pay(payee, 1, {}, { origin: ORIGIN })));

  test('every listed origin can sign up, and only listed web origins can read answers', async () => {
    const origins = [
      'https://example.com',
      'https://app.example.com',
      `android:apk-key-hash:${'A'.repeat(43)}`,
    ];
    const shared = await startSite({ origins });
    for (const origin of origins)
      expect(await (await shared.signUp(undefined, { origin })).balance()).toBe(500);
    const allowedFor = async (origin) => {
      const { headers } = await shared.visitor().raw('GET', '/site', undefined, { origin });
      return headers.get('access-control-allow-origin');
    };
    expect(await allowedFor('https://app.example.com')).toBe('https://app.example.com');
    expect(await allowedFor('https://other.example.com')).toBeNull();
  });
});

test('answers are not cached, and pages allow no outside content or frame', async () => {
  expect((await payer.get('/me')).headers.get('cache-control')).toBe('no-store');
  const { headers } = await payer.get('/login');
  expect(headers.get('content-security-policy')).toMatch(/^default-src 'self';.*frame-ancestors 'none'/);
});

test('the rate limit holds per caller, says when to retry, and then lifts', async () => {
  passSeconds(0);
  const limited = await startSite({ rateLimit: true });
  const person = await limited.signUp();
  const visitor = limited.visitor();
  const answers = [];
  for (let n = 0; n < 1200; n++) answers.push(await visitor.get('/me'));
  expect(countStatuses(answers)).toEqual({ 401: 1200 });
  const { headers } = await refused(visitor.get('/me'), 429, 'rate_limited');
  expect(headers.get('retry-after')).toBe('60');
  await ok(person.get('/me'));
  await ok(person.signIn());
  await refused(visitor.post('/logout'), 429, 'rate_limited');
  await ok(person.post('/logout'));
  await ok(visitor.get('/healthz'));
  passSeconds(61);
  await refused(visitor.get('/me'), 401, 'not_signed_in');
});

test('/docs is the API reference, unless a program has a route of its own there', async () => {
  const own = await startSite({}, (app) => app.get('/docs', async () => 'Our own'));
  expect((await own.visitor().get('/docs')).text).toBe('Our own');
  expect((await site.visitor().get('/docs')).text).toContain('<div id="root">');
  for (const path of ['/docs2', '/mydocs', '/docs/more'])
    await refused(site.visitor().get(path), 404, 'route_not_found');
});

test("a program's own routes win over the console's, whose others stay", async () => {
  const own = await startSite({}, (app) => {
    app.addSchema({ $id: 'Member', type: 'string' });
    app.get('/admin/members', async () => 'Our members');
    app.get('/admin/members/:id', async ({ params }) => `Our ${params.id}`);
    app.post('/reports', async () => 'Our reports');
  });
  const visitor = own.visitor();
  const answers = [
    await visitor.get('/admin/members'),
    await visitor.get('/admin/members/7'),
    await visitor.post('/reports'),
  ];
  expect(answers.map(({ text }) => text)).toEqual(['Our members', 'Our 7', 'Our reports']);
  await refused(visitor.get('/admin/log'), 401, 'not_signed_in');
  for (const path of ['/admins/log', '/admin', '/other/log'])
    await refused(visitor.get(path), 404, 'route_not_found');
});

test("a program's own routes win over the economy's and the other later ones", async () => {
  const paths = [
    '/items',
    '/orders/7',
    '/me/accounts',
    '/me/movements',
    '/me/keep-alive',
    '/logout/reason',
    '/healthz/proxy',
    '/transactions/ended',
    '/transactions/7/refund',
    '/transactions/7/refunds',
  ];
  const own = await startSite({}, (app) => {
    for (const path of paths) app.all(path.replace('7', ':id'), async () => 'Ours');
  });
  for (const path of paths) {
    const { text } = await own.visitor().send(path.endsWith('/refund') ? 'POST' : 'GET', path);
    expect(text).toBe('Ours');
  }
});

test("a program's own routes get the security headers, unless they bring their own options", async () => {
  const own = await startSite({}, (app) => {
    app.get('/plain', async () => 'ok');
    app.get('/bare', { helmet: false }, async () => 'ok');
    app.get('/framed', { helmet: { contentSecurityPolicy: false } }, async () => 'ok');
  });
  const seen = [];
  for (const path of ['/plain', '/bare', '/framed']) {
    const { headers } = await fetch(own.url + path);
    seen.push([headers.has('content-security-policy'), headers.get('x-frame-options')]);
  }
  expect(seen).toEqual([
    [true, 'DENY'],
    [false, null],
    [false, 'DENY'],
  ]);
});

test("password managers learn the page for passkeys, unless a program's own route tells them", async () => {
  const path = '/.well-known/passkey-endpoints';
  const { body, headers } = await site.visitor().get(path);
  const page = 'http://localhost:3000/app/account/passkeys';
  expect([body, headers.get('content-type')]).toEqual([{ enroll: page, manage: page }, 'application/json']);
  const own = await startSite({}, (app) => app.get(path, async () => ({ manage: 'ours' })));
  expect(await ok(own.visitor().get(path))).toEqual({ manage: 'ours' });
});
