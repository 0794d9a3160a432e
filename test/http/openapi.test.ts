import { expect, test } from 'vitest';
import { ERRORS } from '../../src/server/error-codes/index.ts';
import { ok } from '../support/caller.ts';
import { operationsOf } from '../support/openapi.ts';
import { startSite } from '../support/site.ts';

const site = await startSite();

test('the document is OpenAPI 3.1, its references resolve, and its operations have ids of their own', async () => {
  const document = await ok(site.visitor().get('/openapi.json'));
  expect(document.openapi).toBe('3.1.0');
  const referenced = [...JSON.stringify(document).matchAll(/"\$ref":"#\/components\/schemas\/(\w+)"/g)].map(
    ([, name]) => name,
  );
  expect(new Set(referenced)).toEqual(new Set(Object.keys(document.components.schemas)));
  const { schema } = document.paths['/transactions'].post.requestBody.content['application/json'];
  expect(schema.required).toEqual(['targetID', 'amount', 'note']);
  const ids = (await operationsOf(site)).map(({ operationId }) => operationId);
  expect(new Set(ids).size).toBe(ids.length);
});

test('each declared error code is described, with operations that exist', async () => {
  const operations = await operationsOf(site);
  const descriptions = operations.map(({ responses }) => responses.default.description).join();
  const described = [...descriptions.matchAll(/`([a-z_]+)`/g)].map(([, code]) => code);
  expect(new Set([...described, 'route_not_found', 'internal_error'])).toEqual(
    new Set(ERRORS.map(({ code }) => code)),
  );
  expect(operations.map(({ operationId }) => operationId)).toEqual(
    expect.arrayContaining(ERRORS.flatMap((error) => error.operations ?? [])),
  );
});

test('public profiles open three more routes, and the document says exactly which admit a visitor', async () => {
  const openAt = async (at) => {
    const open = [];
    for (const { name, security } of await operationsOf(at)) {
      const [method, path] = name.split(' ');
      const { status } = await at.visitor().send(method, path.replace(/{\w+}/, '1'));
      expect(status !== 401, name).toBe(security.length === 0);
      if (status !== 401) open.push(name);
    }
    return open.sort();
  };
  const always = await openAt(await startSite({ publicProfiles: false }));
  const profiles = ['GET /profiles', 'GET /profiles/{userID}', 'GET /profiles/{userID}/friends'];
  expect(await openAt(site)).toEqual([...always, ...profiles].sort());
});
