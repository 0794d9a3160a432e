// The accounts' part of test/api, with an app on MongoDB in place of Tessera's server.
import { afterAll, beforeEach, describe, vi } from 'vitest';
import { startApp } from './app.ts';

const FILES = [
  'sign-up',
  'sign-in',
  'passkeys',
  'recovery',
  'sessions',
  'signed-out',
  'shared-sign-ins',
  'invites',
  'security-log',
];

/** Parts of the names of tests that use what only Tessera's server has: money, profiles and its own routes. */
const NEEDS_THE_SERVER = [
  'opening balance',
  'when the very last step fails',
  'a second passkey has the same user handle',
  'a code allows adding a passkey',
  'a payment that is still arriving',
  'after it was let in',
  "one's own profile",
  'an invite admits one account',
  'a signed-out search',
  'every ceremony and change is there',
  "on Tessera's server",
];

let skip: (reason: string) => never;
beforeEach((context) => {
  skip = context.skip;
  if (NEEDS_THE_SERVER.some((part) => context.task.name.includes(part))) skip("needs Tessera's server");
});

async function startSite(...args) {
  const site = await startApp(...args);
  for (const name of ['queries', 'database', 'audit'])
    Object.defineProperty(site, name, { get: () => skip('reads SQL tables') });
  return site;
}

vi.doMock('../support/site.ts', async (original) => ({ ...(await original()), startSite }));
afterAll(() => vi.doUnmock('../support/site.ts'));

for (const file of FILES) describe(file, () => import(`../api/${file}.test.ts`));
