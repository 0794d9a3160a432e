import { expect, test } from 'vitest';
import { freePort } from '../../scripts/free-port.ts';
import { TesseraClient, TesseraError } from '../../src/client/index.ts';
import { SoftwareAuthenticator } from '../../src/testing/index.ts';
import { ORIGIN, startSite } from '../support/site.ts';

const site = await startSite({ currencyName: 'shells', currencySign: '🐚' }, (app) =>
  app.get('/proxy/me', (_request, reply) => reply.code(502).send('<h1>Bad gateway</h1>')),
);

async function join(username, options = {}) {
  const client = new TesseraClient({ baseUrl: `${site.url}/`, ...options });
  const device = new SoftwareAuthenticator({ origin: ORIGIN });
  await client.finishCeremony(device.register(await client.beginSignUp({ username })));
  return { client, device, id: (await client.getMe()).id };
}

test('every call works, and each client keeps its own sign-in', async () => {
  const [ada, bo] = [await join('ada'), await join('bo')];
  expect(await ada.client.getSite()).toEqual({
    currency: { name: 'shells', sign: '🐚' },
    origins: [ORIGIN],
    rpId: 'localhost',
    signUp: 'open',
    attachment: null,
    unsignedDailyLimit: null,
    signedIn: true,
    recovering: false,
    hasAccounts: true,
  });
  expect(await bo.client.updateSettings({ unsignedDailyLimit: 400 })).toEqual(await bo.client.getSettings());
  await bo.client.updateMe({ firstName: 'Bo & Co' });
  expect(await ada.client.searchProfiles({ query: 'bo & c' })).toMatchObject([{ id: bo.id }]);

  await ada.client.setRelationship(bo.id, 'friend');
  expect((await bo.client.listFriendRequests()).people).toMatchObject([{ id: ada.id }]);
  await bo.client.setRelationship(ada.id, 'friend');
  expect((await ada.client.getProfile(bo.id)).relationship).toBe('friend');
  expect((await ada.client.listFriends(ada.id)).friends).toMatchObject([{ id: bo.id }]);

  const { id } = await ada.client.createTransaction({
    targetID: bo.id,
    amount: 3,
    note: 'Tea',
    action: 'request',
  });
  expect((await bo.client.listOutstanding()).data).toMatchObject([{ id }]);
  expect((await bo.client.answerRequest(id, { action: 'approve' })).balance).toBe(497);
  expect((await ada.client.readFeed({ feed: 'betweenUs', partyID: bo.id })).data).toEqual([
    await ada.client.getTransaction(id),
  ]);

  await ada.client.signOut();
  expect([await ada.client.isSignedIn(), await bo.client.isSignedIn()]).toEqual([false, true]);
  await ada.client.finishCeremony(ada.device.authenticate(await ada.client.beginSignIn()));
  expect((await ada.client.getMe()).balance).toBe(503);
});

test('a refusal keeps its status, code and field', async () => {
  const error = await new TesseraClient({ baseUrl: site.url })
    .beginSignUp({ username: '!' })
    .catch((error) => error);
  expect(error).toBeInstanceOf(TesseraError);
  expect(error).toMatchObject({
    status: 400,
    code: 'invalid_field',
    field: 'username',
    isOutcomeUnknown: false,
  });
});

test('no answer, or one from a proxy, leaves the outcome unknown', async () => {
  await expect(
    new TesseraClient({ baseUrl: `http://127.0.0.1:${await freePort()}` }).getMe(),
  ).rejects.toMatchObject({
    code: 'network_error',
    isOutcomeUnknown: true,
  });
  await expect(new TesseraClient({ baseUrl: `${site.url}/proxy` }).getMe()).rejects.toMatchObject({
    status: 502,
    code: 'unexpected_response',
    isOutcomeUnknown: true,
  });
});
