// What `Acting-As` does on every route of the OpenAPI document. A new route must act for the account, or be listed here.
import { expect, test } from 'vitest';
import { SharedAccountsClient, TesseraClient } from '../../src/client/index.ts';
import { SoftwareAuthenticator } from '../../src/testing/index.ts';
import { ok, refused } from '../support/caller.ts';
import { operationsOf } from '../support/openapi.ts';
import { actingFor, addMember, openAccount } from '../support/shared-accounts.ts';
import { ORIGIN, startSite, uniqueName } from '../support/site.ts';
import { isAboutRoles, signUpStaff } from '../support/staff.ts';
import { PATIENTLY } from '../support/waiting.ts';

const site = await startSite({ webhooks: 'all' });
// So that only the header can be why the console refuses them.
const owner = await signUpStaff(site);
const [spender, viewer, stranger] = await site.signUpMany(3);
const cafe = await openAccount(owner, 10);
const callers = {
  owner: cafe,
  spender: await addMember(owner, cafe, spender),
  viewer: await addMember(owner, cafe, viewer, 'viewer'),
  stranger: actingFor(stranger, cafe),
};

// By the start of their paths.
const IGNORING = [
  ...['healthz', 'readyz', 'site', '.well-known', 'accounts', 'me/accounts', 'study/'],
  ...['signup', 'login', 'logout', 'recover', 'checkAuthentication', 'me/passkeys', 'me/reauthenticate'],
  ...['me/keep-alive', 'me/sessions', 'me/recovery-codes', 'me/app-attest', 'me/events'],
];
const PERSONAL = [
  'DELETE /me',
  'GET /me/export',
  'POST /me/tokens',
  'GET /me/tokens',
  'DELETE /me/tokens/{id}',
  ...['POST /me/push', 'GET /me/push', 'DELETE /me/push', 'POST /me/push/test'],
];
const FOR_OWNERS = [
  'PUT /me',
  'PUT /me/settings',
  'PUT /me/transactions/audience',
  'POST /profiles/{userID}',
  'POST /profiles/{userID}/friends',
  'POST /transactions/{id}/block',
  'PUT /transactions/{id}/audience',
  'PUT /transactions/{id}/like',
  'DELETE /transactions/{id}/like',
  'POST /transactions/{id}/comments',
  'DELETE /transactions/{id}/comments/{commentID}',
  'POST /reports',
  'POST /items',
  'PATCH /items/{id}',
  'DELETE /items/{id}',
  'POST /me/webhooks',
  'GET /me/webhooks',
  'DELETE /me/webhooks/{id}',
  'GET /me/webhooks/{id}/deliveries',
  'POST /me/webhooks/{id}/test',
];

const operations = await operationsOf(site);
const [ignoring, heeding] = [true, false].map((wanted) =>
  operations.filter(({ name }) => IGNORING.some((start) => name.includes(` /${start}`)) === wanted),
);

/** Its ids are nobody's and it has no body, so a caller who is admitted changes nothing. */
function call(caller, name: string) {
  const [method, pattern] = name.split(' ');
  return caller.send(method, pattern.replace(/{\w+}/g, '999999'));
}

function rolesAdmittedTo(operation) {
  if (isAboutRoles(operation) || PERSONAL.includes(operation.name)) return [];
  if (FOR_OWNERS.includes(operation.name)) return ['owner'];
  return operation.name.startsWith('GET ') ? ['owner', 'spender', 'viewer'] : ['owner', 'spender'];
}

test.each(heeding)('$name admits only the roles that it is for', async (operation) => {
  const admitted = [];
  for (const [role, caller] of Object.entries(callers)) {
    const { status, body } = await call(caller, operation.name);
    expect(status).toBeLessThan(500);
    if (body?.code !== 'not_allowed') admitted.push(role);
  }
  expect(admitted).toEqual(rolesAdmittedTo(operation));
});

test.each(ignoring.filter(({ name }) => name !== 'POST /logout'))('$name ignores it', async ({ name }) => {
  const shown = ({ status, body }) => (name.startsWith('GET ') ? body : [status, body.code]);
  const plain = shown(await call(stranger, name));
  expect(shown(await call(callers.stranger, name))).toEqual(plain);
});

test('the OpenAPI document names the header exactly where it acts', () => {
  const names = (some) => some.map(({ name }) => name);
  const naming = operations.filter(({ parameters }) => parameters?.some(({ name }) => name === 'acting-as'));
  expect(names(naming)).toEqual(names(heeding.filter((one) => rolesAdmittedTo(one).length > 0)));
});

test("passkeys and recovery codes stay the member's own", async () => {
  await ok(cafe.addPasskey());
  await cafe.recoveryCodes();
  expect(await owner.passkeys()).toHaveLength(2);
  expect((await ok(owner.get('/me/recovery-codes'))).remaining).toBeGreaterThan(0);
  expect((await site.audit()).isRight).toBe(true);
});

test('it must be the id of an account of yours, in the place where the route looks for it', async () => {
  const meAs = (id) => owner.send('GET', '/me', undefined, { 'acting-as': id });
  for (const text of ['', 'cafe', '-1', '1.5', `${cafe.id}, ${cafe.id}`, '9'.repeat(20)])
    await refused(meAs(text), 400, 'invalid_field', 'Acting-As');
  for (const id of [0, spender.id, 999_999]) await refused(meAs(id), 403, 'not_allowed');
  expect((await ok(meAs(owner.id))).profile.id).toBe(owner.id);
  await refused(actingFor(site.visitor(), cafe).get('/me'), 401, 'not_signed_in');

  const payment = { targetID: stranger.id, amount: 1, note: 'n' };
  for (const answer of [
    owner.post(`/transactions?actingAs=${cafe.id}`, payment),
    owner.get('/me/statement?actingAs=cafe'),
    cafe.get(`/me/statement?actingAs=${owner.id}`),
  ])
    await refused(answer, 400, 'invalid_field', 'actingAs');
  await refused(stranger.get(`/me/statement?actingAs=${cafe.id}`), 403, 'not_allowed');
  expect(await stranger.balance()).toBe(500);
});

test('the typed client manages an account, acts for it, and stops watching when it may no longer', async () => {
  let actingAs: number | undefined;
  const client = new TesseraClient({ baseUrl: site.url, actingAs: () => actingAs });
  const device = new SoftwareAuthenticator({ origin: ORIGIN });
  await client.finishCeremony(device.register(await client.beginSignUp({ username: uniqueName() })));
  const me = await client.getMe();
  await client.setRelationship(viewer.id, 'friend');
  await ok(viewer.relate(me, 'friend'));

  const shared = new SharedAccountsClient(client);
  const club = await shared.openAccount({ username: uniqueName(), name: 'Club' });
  await client.createTransaction({ targetID: club.id, amount: 5, note: 'Float' });
  actingAs = club.id;
  const paid = await client.createTransaction({ targetID: viewer.id, amount: 2, note: 'Chalk' });
  expect(paid).toMatchObject({ actor: { id: club.id }, by: { id: me.id } });
  expect(await (await client.downloadStatement()).text()).toContain('Chalk');
  expect(client.statementUrl()).toBe(`${site.url}/me/statement?actingAs=${club.id}`);
  expect((await shared.listAccounts()).accounts).toEqual([await shared.getAccount(club.id)]);
  const members = await shared.setMember(club.id, viewer.id, { role: 'spender', dailyLimit: '1.50' });
  expect(members).toMatchObject([{ id: viewer.id, dailyLimit: 1.5 }, { id: me.id }]);
  await shared.removeMember(club.id, viewer.id);
  expect((await shared.listMembers(club.id)).members).toMatchObject([{ id: me.id }]);

  const heard = [];
  const stop = client.watchNotifications({
    onStatus: ({ balance }) => heard.push(balance),
    onAccessEnded: () => heard.push('ended'),
  });
  await expect.poll(() => heard, PATIENTLY).toEqual([3]);
  await shared.closeAccount(club.id);
  await expect.poll(() => heard.at(-1), PATIENTLY).toBe('ended');
  stop();
});
