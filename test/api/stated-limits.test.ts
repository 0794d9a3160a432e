// The fields come from the OpenAPI document, so a new one is tried as soon as it states a limit.

import { describe, expect, test } from 'vitest';
import { startBuiltServer } from '../support/built-server.ts';
import { ok } from '../support/caller.ts';
import { setRole } from '../support/commands.ts';
import { operationsOf } from '../support/openapi.ts';
import { buy, listItem } from '../support/shop.ts';
import { startSite, uniqueName } from '../support/site.ts';
import { daily } from '../support/standing-orders.ts';

const KIB = 1024;
const CODE_POINTS = ['张', '😀', '𠮷'];
// The last has the 20 code units that a character may have on average, each of three bytes.
const CHARACTERS = [...CODE_POINTS, 'e\u0301', '👩🏽‍❤️‍💋‍👨🏿', `张${'\u20d7'.repeat(19)}`];
const ENDINGS = { email: '@example.com' };
// With the client's own headers, this is just within the limit.
const COOKIES = `proxy=${'c'.repeat(15 * KIB)}`;

/** A `maxLength` counts code points, and a description counts as a person does. */
function statedLimitOf(name: string, { maxLength, description = '' }) {
  if (maxLength) return { limit: maxLength, letters: CODE_POINTS };
  const [, number] = /(?:to|at most) ([\d,]+) (?:characters|printable|of `)/i.exec(description) ?? [];
  const isAscii = name === 'phoneNumber' || /ASCII|A-Z/.test(description);
  return number && { limit: Number(number.replace(',', '')), letters: isAscii ? ['7'] : CHARACTERS };
}

function fieldsOf({ parameters = [], requestBody }) {
  const { properties = {}, required = [] } = requestBody?.content['application/json'].schema ?? {};
  return [
    ...parameters.map(({ schema, ...parameter }) => ({ ...schema, ...parameter })),
    ...Object.entries(properties).map(([name, schema]) => ({
      ...schema,
      name,
      in: 'body',
      required: required.includes(name),
    })),
  ].map((field) => ({ ...field, ...statedLimitOf(field.name, field) }));
}

const site = await startSite();
const operations = (await operationsOf(site))
  .map((operation) => ({ name: operation.name, fields: fieldsOf(operation) }))
  .filter(({ name, fields }) => fields.some(({ limit }) => limit) && !name.includes('app-attest'));

test('the limits are found in queries, headers and bodies', () => {
  const found = operations.flatMap(({ fields }) =>
    fields.map((field) => `${field.in} ${field.name} ${field.limit}`),
  );
  expect(found).toEqual(
    expect.arrayContaining(['query query 2000', 'header idempotency-key 255', 'body note 280']),
  );
});

describe.each([
  ['buildApp', async () => site],
  ['tessera serve', () => startBuiltServer({ DATABASE_URL: site.databaseUrl, RATE_LIMIT: 'off' })],
])('through %s', async (_door, start) => {
  const server = await start();
  const other = await server.signUp(uniqueName());

  /** Makes something that the path's id can stand for. */
  async function makeSubject(caller, pattern: string) {
    if (pattern.includes('passkeys/{')) return (await caller.passkeys())[0];
    if (pattern.includes('members/{')) return other;
    if (pattern.startsWith('/items/'))
      return listItem(pattern.endsWith('/buy') ? other : caller, { price: 0.01 });
    if (pattern.startsWith('/orders/')) return ok(buy(other, await listItem(caller, { price: 0.01 })));
    if (pattern.endsWith('/undo'))
      return ok(caller.post(pattern.split('/{')[0], { userIDs: [other.id], amount: 0.01, note: 'n' }));
    return ok(/\/(reverse|refund)$/.test(pattern) ? other.pay(caller, 0.01) : other.request(caller, 0.01));
  }

  /** Sends a request that is valid but for the given fields, in the encoding that takes the most room. */
  async function send(caller, { name, fields }, given) {
    const [method, pattern] = name.split(' ');
    const id = pattern.includes('{') && (await makeSubject(caller, pattern)).id;
    const samples = {
      username: uniqueName(),
      targetID: other.id,
      amount: 0.01,
      balance: 500,
      price: 0.01,
      schedule: daily(),
      shares: [{ targetID: other.id }],
      userIDs: [other.id],
      scopes: ['read'],
      ...(name === 'PUT /orders/{id}' && { action: 'cancel' }),
      ...(name === 'POST /reports' && { userID: other.id }),
      ...(name === 'POST /admin/roster' && { text: 'Ann Archer' }),
    };
    const parts = { query: {}, header: {}, body: {}, path: {} };
    if (name === 'POST /me/passkeys')
      parts.body = caller.newDevice().register(await ok(caller.post('/me/passkeys/challenge')));
    for (const field of fields) {
      const isNeeded = field.required || field.name in samples || field.name === 'note';
      const sample = isNeeded
        ? (samples[field.name] ?? (field.enum?.includes('approve') ? 'approve' : field.enum?.[0]) ?? 'a')
        : undefined;
      const value = given[field.name] ?? parts[field.in][field.name] ?? sample;
      if (value !== undefined) parts[field.in][field.name] = value;
    }
    const escaped = JSON.stringify(parts.body).replace(
      /[^ -~]/g,
      (unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`,
    );
    const path = `${pattern.replace(/\{\w+\}/, id)}?${new URLSearchParams(parts.query)}`;
    const headers = { ...parts.header, cookie: `${caller.jar.header.cookie}; ${COOKIES}` };
    return caller.raw(method, path, method === 'GET' ? undefined : escaped, headers);
  }

  function textOf({ name, letters }, length: number, round: number) {
    const ending = ENDINGS[name] ?? (letters.length === 1 ? `${Math.random()}`.slice(2, 12) : '');
    return letters[round % letters.length].repeat(length - ending.length) + ending;
  }

  test.each(operations)(
    '$name takes all its fields at their limits, and names a limit that is passed',
    async (operation) => {
      const caller = await server.signUp(uniqueName());
      if (operation.name.includes('/admin/')) await setRole(site, caller, 'organiser');
      const limited = operation.fields.filter(({ limit }) => limit);
      for (let round = 0; round < Math.max(...limited.map(({ letters }) => letters.length)); round++) {
        const longest = Object.fromEntries(
          limited.map((field) => [field.name, textOf(field, field.limit, round)]),
        );
        const { status, body } = await send(caller, operation, longest);
        // A made-up recovery code is read, and then found wrong.
        if (operation.name === 'POST /recover') expect(body.code).toBe('invalid_recovery_code');
        else expect(status, body?.error).toBe(200);
      }
      for (const field of limited) {
        const { status, body } = await send(caller, operation, {
          [field.name]: textOf(field, field.limit + 1, 1),
        });
        // The answer to a request stores only its key's hash, and so takes a longer key too.
        if (field.name === 'idempotency-key' && operation.name.startsWith('PUT /transaction')) {
          expect(status).toBe(200);
          continue;
        }
        // The check of a sign-up answers with the error that the sign-up would give.
        const { error } = body.refusal ?? body;
        expect(status, field.name).toBe(body.refusal ? 200 : 400);
        expect(error.replace(/(?<=\d),/g, '')).toContain(`${field.limit}`);
      }
    },
  );

  test('an address, headers or a body that are too large name their limit, however large they are', async () => {
    const errorOf = async (...request) => (await other.raw(...request)).body.error;
    for (const size of [33 * KIB, 4096 * KIB])
      expect(await errorOf('GET', `/profiles?query=${'a'.repeat(size)}`)).toContain(
        'query must be at most 32 KiB',
      );
    for (const size of [17 * KIB, 4096 * KIB])
      expect(await errorOf('GET', '/me', undefined, { cookie: 'c'.repeat(size) })).toContain(
        'cookies, must be at most 16 KiB',
      );
    expect(await errorOf('PUT', '/me', ' '.repeat(256 * KIB + 1))).toContain('at most 256 KiB');
    await ok(other.raw('PUT', '/me', '{}'.padEnd(256 * KIB)));
    await ok(other.raw('GET', '/me?unused='.padEnd(32 * KIB, 'a'), undefined, { padding: COOKIES }));
  });
});
