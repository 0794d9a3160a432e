import { describe, expect, test } from 'vitest';
import { countStatuses, ok, refused } from '../support/caller.ts';
import { passSeconds } from '../support/clock.ts';
import { ORIGIN, startSite } from '../support/site.ts';
import { times } from '../support/waiting.ts';

const site = await startSite({ rateLimit: true });

test('JSON may nest 64 levels, however many brackets its strings hold', async () => {
  const [payer, payee] = await site.signUpMany(2);
  const nested = (depth) => JSON.parse(`${'['.repeat(depth - 1)}${']'.repeat(depth - 1)}`);
  const note = `\\"${'[{'.repeat(100)}\\`;
  expect((await ok(payer.pay(payee, 1, { note, extra: nested(64) }))).note).toBe(note);
  const { body } = await refused(payer.pay(payee, 1, { note, extra: nested(65) }), 400, 'malformed_body');
  expect(body.error).toContain('64 levels');
});

test('a listed origin may use every method of the API', async () => {
  const { headers } = await site
    .visitor()
    .raw('OPTIONS', '/me', undefined, { origin: ORIGIN, 'access-control-request-method': 'DELETE' });
  expect(headers.get('access-control-allow-methods')).toBe('GET, POST, PUT, PATCH, DELETE');
});

test('exports and very large attestations have a lower limit, which holds nothing else up', async () => {
  passSeconds(0);
  const person = await site.signUp();
  expect(countStatuses(await times(32, () => person.get('/me/export')))).toEqual({ 200: 30, 429: 2 });
  await refused(person.get('/me/statement'), 429, 'rate_limited');
  await refused(person.put('/me/transactions/audience', { audience: 'private' }), 429, 'rate_limited');
  const huge = { response: { clientDataJSON: '', attestationObject: 'A'.repeat(30_000) } };
  expect(countStatuses(await times(30, () => site.visitor().finish(huge)))).toEqual({ 400: 30 });
  const { headers } = await refused(site.visitor().finish(huge), 429, 'rate_limited');
  expect(headers.get('retry-after')).toBe('60');
  await ok(person.get('/me'));
  await site.signUp();
});

test('checks of usernames have an allowance of their own, and balance histories count as costly', async () => {
  const limited = await startSite({ rateLimit: true });
  const visitor = limited.visitor();
  const left = async (answer) => (await answer).headers.get('x-ratelimit-remaining');
  const check = () => left(visitor.post('/signup/public-key/check', { username: 'ada' }));
  expect([await check(), await check()]).toEqual(['1199', '1198']);
  expect([await left(visitor.get('/site')), await left(visitor.post('/login/public-key/challenge'))]).toEqual(
    ['1199', '1199'],
  );
  const person = await limited.signUp();
  expect(countStatuses(await times(31, () => person.get('/me/balance-history')))).toEqual({
    200: 30,
    429: 1,
  });
});

describe('forwarded addresses', () => {
  /** Whether two signed-out requests with these headers count against one allowance. */
  async function areCountedTogether(trustProxy, ...forwarded) {
    const visitor = (await startSite({ rateLimit: true, trustProxy })).visitor();
    let left = '';
    for (const address of forwarded)
      left = (await visitor.raw('GET', '/site', undefined, { 'x-forwarded-for': address })).headers.get(
        'x-ratelimit-remaining',
      );
    return left === '1198';
  }

  test.each([
    [undefined, '192.0.2.1', '192.0.2.2', true],
    [1, '192.0.2.1', '192.0.2.2', false],
    [1, 'made up, 192.0.2.1', '198.51.100.9, 192.0.2.1', true],
    [1, '192.0.2.1:50001', '192.0.2.1:50002', true],
    [1, '[2001:db8::1]:50001', '2001:db8::2', true],
    [2, '192.0.2.1, 198.51.100.9', '192.0.2.2, 198.51.100.9', false],
    [['loopback'], '192.0.2.1', '192.0.2.2', false],
    [['198.51.100.0/24'], '192.0.2.1', '192.0.2.2', true],
  ])('trusting %j, "%s" and "%s" share an allowance: %s', async (trustProxy, one, other, isShared) => {
    expect(await areCountedTogether(trustProxy, one, other)).toBe(isShared);
  });

  test('a trusted proxy still has no say in the origin or the RP ID', async () => {
    const visitor = (await startSite({ trustProxy: 1 })).visitor();
    const forwarded = { 'x-forwarded-host': 'elsewhere.example', 'x-forwarded-proto': 'https' };
    expect((await ok(visitor.post('/login/public-key/challenge', {}, forwarded))).rpId).toBe('localhost');
    await refused(
      visitor.post('/logout', {}, { ...forwarded, origin: 'https://elsewhere.example' }),
      403,
      'foreign_origin',
    );
  });
});
