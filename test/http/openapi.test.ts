import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { OPERATIONS_BY_CODE } from '../../src/server/error-codes.ts';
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

test('each error code of the API guide is described with operations that exist', async () => {
  const operations = await operationsOf(site);
  const codesIn = (text: string) => new Set([...text.matchAll(/`([a-z_]+)`/g)].map(([, code]) => code));
  const described = codesIn(operations.map(({ responses }) => responses.default.description).join());
  const guide = codesIn(
    readFileSync('docs/reference/api.md', 'utf8')
      .match(/^\| [45]\d\d.*/gm)
      .join(),
  );
  expect(new Set([...described, 'route_not_found'])).toEqual(
    new Set([...guide, 'malformed_body', 'malformed_request']),
  );
  expect(operations.map(({ operationId }) => operationId)).toEqual(
    expect.arrayContaining(Object.values(OPERATIONS_BY_CODE).flat()),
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
