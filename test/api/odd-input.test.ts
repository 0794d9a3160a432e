import { expect, test } from 'vitest';
import { ok } from '../support/caller.ts';
import { iphoneOf, WITH_IOS_APP } from '../support/iphone.ts';
import { startSite, uniqueName } from '../support/site.ts';

const site = await startSite(WITH_IOS_APP);
const [caller, other] = await site.signUpMany(2);
const [passkey] = await caller.passkeys();
const [code] = await other.recoveryCodes();
const payment = await ok(caller.pay(other, 1, { audience: 'public' }));
const spareIphone = iphoneOf(caller);

const ODD_TEXTS = [
  '',
  ' ',
  '\0',
  '\ud800',
  '1',
  '-1',
  '1e999',
  '9'.repeat(30),
  'é'.repeat(1500),
  "%_'\\",
  'AAAA',
];
const ODD_VALUES = [...ODD_TEXTS, null, true, 0, 1.5, 2 ** 53 - 1, 1e308, [], [1], {}, { toString: 1 }];

const paging = { limit: 5, before: 2 ** 40, after: 1, lastTransactionID: 9 };
const pendingId = async () => (await ok(other.request(caller, 0.01))).id;
// Flat, so that each inner member is changed on its own too.
const flatten = ({ response, ...outer }) => ({ ...outer, ...response });

/** Each route with a maker of valid input. `:id` takes the field `pathId`. */
const ROUTES = [
  ['POST', '/signup/public-key/challenge', () => ({ username: uniqueName(), name: 'Name' })],
  ['POST', '/login/public-key/challenge', () => ({ username: other.username })],
  [
    'POST',
    '/login/public-key',
    async (from) => flatten(from.device.register(await from.signUpOptions(uniqueName()))),
  ],
  [
    'POST',
    '/login/public-key',
    async (from) => flatten(from.device.authenticate(await from.signInOptions())),
  ],
  ['PUT', '/me', () => ({ firstName: 'A', lastName: 'B', email: 'a@example.com', phoneNumber: '1' })],
  [
    'PUT',
    '/me/settings',
    () => ({ maxAudience: 'public', friendsListAudience: 'public', unsignedDailyLimit: 400 }),
  ],
  ['GET', '/me/events', () => ({ limit: 5, lastEventID: 9 })],
  ['PATCH', '/me/passkeys/:id', () => ({ pathId: passkey.id, name: 'Name' })],
  ['POST', '/me/passkeys/challenge', () => ({ attachment: 'platform' })],
  ['POST', '/me/app-attest', () => spareIphone.enrolment()],
  ['POST', '/recover', () => ({ username: other.username, code })],
  ['GET', '/me/friend-requests', () => ({ direction: 'incoming', limit: 5, lastUserID: 1 })],
  ['GET', '/profiles', () => ({ query: 'u', limit: 5 })],
  ['GET', '/profiles/:id/friends', () => ({ pathId: other.id, limit: 5, lastUserID: 1 })],
  ['POST', '/profiles/:id', () => ({ pathId: other.id, relationship: 'friend' })],
  [
    'POST',
    '/transactions',
    () => ({ targetID: other.id, amount: 0.01, note: 'n', action: 'pay', audience: 'public' }),
  ],
  ['GET', '/transactions', () => ({ feed: 'user', partyID: other.id, ...paging })],
  ['GET', '/transactions/outstanding', () => paging],
  [
    'PUT',
    '/transactions/:id',
    async () => ({ pathId: await pendingId(), action: 'approve', audience: 'private' }),
  ],
  ['POST', '/transactions/challenge', () => ({ targetID: other.id, amount: 0.01, note: 'n' })],
  ['POST', '/transactions/split', () => ({ amount: 1, note: 'n', shares: [{ targetID: other.id }] })],
  ['POST', '/transactions/:id/comments', () => ({ pathId: payment.id, text: 'n' })],
  ['GET', '/transactions/:id/comments', () => ({ pathId: payment.id, limit: 5, lastCommentID: 1 })],
  ['GET', '/me/statement', () => ({ from: '2026-01-01', to: '2026-01-02', timeZone: 'UTC' })],
  ['POST', '/me/notifications/read', () => ({ lastNotificationID: 1 })],
];

const toText = (value) =>
  encodeURIComponent((typeof value === 'string' ? value : JSON.stringify(value)).toWellFormed());

function send(from, method, path, { pathId = '', ...fields }) {
  const url = path.replace(':id', toText(pathId));
  if (method === 'GET') {
    return from.get(
      `${url}?${Object.entries(fields)
        .map(([name, value]) => `${name}=${toText(value)}`)
        .join('&')}`,
    );
  }
  return from.send(method, url, path === '/login/public-key' ? { ...fields, response: fields } : fields);
}

test.each(ROUTES)(
  '%s %s: no odd value in one field of valid input gets a 5xx or another shape',
  async (method, path, makeValid) => {
    const from = ['/login/public-key', '/recover'].includes(path) ? await site.signUp() : caller;
    const valid = await makeValid(from);
    await ok(send(from, method, path, valid));
    for (const name of Object.keys(valid)) {
      for (const value of ODD_VALUES) {
        const { status, body, text } = await send(from, method, path, {
          ...(await makeValid(from)),
          [name]: value,
        });
        expect(status, `${name} = ${JSON.stringify(value)}: ${text}`).toBeLessThan(500);
        if (status !== 200) expect(Object.keys(body).join()).toMatch(/^error,code(,field)?$/);
      }
    }
    await ok(caller.put('/me/settings', { unsignedDailyLimit: null }));
    expect((await site.audit()).isRight).toBe(true);
  },
);

test('no odd value in an assertion or a share gets a 5xx, or pays', async () => {
  const body = { targetID: other.id, amount: 0.01, note: 'n' };
  const assertion = await caller.sign(body);
  const before = await caller.balance();
  for (const value of ODD_VALUES.filter((odd) => odd !== null)) {
    const assertions = [
      value,
      { response: assertion.response, id: value },
      ...['clientDataJSON', 'authenticatorData', 'signature'].map((name) => ({
        ...assertion,
        response: { ...assertion.response, [name]: value },
      })),
    ];
    for (const odd of assertions)
      expect([400, 403]).toContain((await caller.post('/transactions', { ...body, assertion: odd })).status);
    for (const share of [value, { targetID: value }, { targetID: other.id, amount: value }])
      expect((await caller.split(1, [share])).status).toBeLessThan(500);
  }
  expect(await caller.balance()).toBe(before);
});
