import fc from 'fast-check';
import { expect, test } from 'vitest';
import { ok } from '../support/caller.ts';
import { startSite } from '../support/site.ts';

const site = await startSite();
const document = await ok(site.visitor().get('/openapi.json'));
const operationsOf = ({ paths }) =>
  Object.entries(paths).flatMap(([path, methods]) =>
    Object.entries(methods).map(([method, operation]) => ({
      path,
      method: method.toUpperCase(),
      ...operation,
    })),
  );

const ALWAYS_OPEN = [
  'GET /healthz',
  'GET /site',
  'POST /login/public-key',
  'POST /login/public-key/challenge',
  'POST /logout',
  'POST /signup/public-key/challenge',
];
const OPEN_IF_PUBLIC = ['GET /profiles', 'GET /profiles/{userID}', 'GET /profiles/{userID}/friends'];
const SIGNED_IN = [
  'GET /checkAuthentication',
  'GET /me',
  'PUT /me',
  'GET /me/friend-requests',
  'POST /profiles/{userID}',
  'POST /profiles/{userID}/friends',
  'GET /transactions',
  'POST /transactions',
  'GET /transactions/outstanding',
  ...['/transaction/{id}', '/transactions/{id}'].flatMap((path) => [`GET ${path}`, `PUT ${path}`]),
];

test('the document describes every route, and its references resolve', () => {
  expect(document.openapi).toBe('3.1.0');
  const names = operationsOf(document).map(({ method, path }) => `${method} ${path}`);
  expect(names.sort()).toEqual([...ALWAYS_OPEN, ...OPEN_IF_PUBLIC, ...SIGNED_IN].sort());
  const referenced = [...JSON.stringify(document).matchAll(/"\$ref":"#\/components\/schemas\/(\w+)"/g)].map(
    ([, name]) => name,
  );
  expect(new Set(referenced)).toEqual(new Set(Object.keys(document.components.schemas)));
  const { schema } = document.paths['/transactions'].post.requestBody.content['application/json'];
  expect(schema.required).toEqual(['targetID', 'amount', 'note']);
});

test.each([
  [true, [...ALWAYS_OPEN, ...OPEN_IF_PUBLIC]],
  [false, ALWAYS_OPEN],
])('with public profiles %s, exactly the documented routes are open', async (publicProfiles, open) => {
  const visitor = (await startSite({ publicProfiles })).visitor();
  for (const { method, path, security } of operationsOf(await ok(visitor.get('/openapi.json')))) {
    const name = `${method} ${path}`;
    const { status } = await visitor.send(method, path.replace(/{\w+}/, '1'));
    const isOpen = open.includes(name);
    expect({ name, admits: status !== 401, documented: security.length === 0 }).toEqual({
      name,
      admits: isOpen,
      documented: isOpen,
    });
  }
});

test('no value in any field of any route gets a 5xx or another error shape', async () => {
  const [caller, other] = await site.signUpMany(2);
  await ok(other.request(caller, 1));
  const odd = [
    '',
    ' ',
    '\0',
    '\ud800',
    '1',
    '-1',
    '1e999',
    '9'.repeat(30),
    'x'.repeat(3000),
    'friend',
    'approve',
    1,
    2,
    2 ** 53,
    1e308,
  ];
  const value = fc.oneof(fc.constantFrom(...odd), fc.jsonValue({ maxDepth: 2 }));
  const toText = (item) =>
    encodeURIComponent((typeof item === 'string' ? item : JSON.stringify(item)).toWellFormed());

  for (const { method, path, parameters = [], requestBody } of operationsOf(document).filter(
    ({ path }) => path !== '/logout',
  )) {
    const fieldsOf = (names) =>
      fc.record(Object.fromEntries(names.map((name) => [name, value])), { requiredKeys: [] });
    const query = fieldsOf(
      parameters.filter((parameter) => parameter.in === 'query').map(({ name }) => name),
    );
    const body = fieldsOf(Object.keys(requestBody?.content['application/json'].schema.properties ?? {}));
    await fc.assert(
      fc.asyncProperty(fc.oneof(fc.constant(1), value), query, body, async (id, query, body) => {
        const search = Object.entries(query)
          .map(([name, item]) => `${name}=${toText(item)}`)
          .join('&');
        const answer = await caller.send(
          method,
          `${path.replace(/{\w+}/, toText(id))}?${search}`,
          requestBody && body,
        );
        expect(answer.status, answer.text).toBeLessThan(500);
        if (answer.status !== 200) expect(Object.keys(answer.body).join()).toMatch(/^error,code(,field)?$/);
      }),
      { seed: 7, numRuns: 80 },
    );
  }
  expect((await site.audit()).isRight).toBe(true);
});
