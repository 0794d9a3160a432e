import { expect, test } from 'vitest';
import { ok, refused } from '../support/caller.ts';
import { passSeconds } from '../support/clock.ts';
import { setSuspended } from '../support/commands.ts';
import { startSite } from '../support/site.ts';
import { PATIENTLY } from '../support/waiting.ts';

const DAY = 86_400;
const site = await startSite();

const reasonFor = async (cookie, server = site) =>
  (await ok(server.visitor().send('GET', '/logout/reason', undefined, cookie))).reason;

/** Each device has a passkey of its own. */
async function twoDevices() {
  const laptop = await site.signUp();
  const device = laptop.newDevice();
  const { passkey } = await ok(laptop.addPasskey(device));
  const phone = Object.assign(site.elsewhere(laptop), { device });
  await ok(phone.signIn());
  return { laptop, phone, passkey };
}

async function beginRecovery(owner) {
  const helper = site.elsewhere(owner);
  await ok(helper.recover((await owner.recoveryCodes())[0]));
  return helper;
}

test.each(
  Object.entries({
    signed_out: ({ phone }) => ok(phone.post('/logout')),
    ended_elsewhere: async ({ laptop }) =>
      ok(laptop.delete(`/me/sessions/${(await laptop.sessions())[0].id}`)),
    passkey_removed: ({ laptop, passkey }) => ok(laptop.delete(`/me/passkeys/${passkey.id}`)),
    account_recovered: async ({ laptop }) => ok((await beginRecovery(laptop)).addPasskey()),
    account_suspended: ({ laptop }) => setSuspended(site, laptop, true),
    account_deleted: ({ laptop }) => ok(laptop.delete('/me')),
    expired: () => passSeconds(30 * DAY + 1),
  }),
)('the holder of the cookie is told: %s', async (reason, end) => {
  const devices = await twoDevices();
  const cookie = devices.phone.jar.header;
  expect(await reasonFor(cookie)).toBeUndefined();
  await end(devices);
  expect(await reasonFor(cookie)).toBe(reason);
  await refused(site.visitor().send('GET', '/me/passkeys', undefined, cookie), 401, 'not_signed_in');
});

test("the browser's other cookie, or a made-up one, learns nothing", async () => {
  const { laptop, phone } = await twoDevices();
  await ok(laptop.delete('/me'));
  const [clientCookie] = /tessera_client=[\w-]+/.exec(phone.jar.header.cookie);
  expect(await reasonFor({ cookie: clientCookie })).toBeUndefined();
  expect(await reasonFor({ cookie: `tessera_session=${'A'.repeat(43)}` })).toBe('unknown');
});

test('a recovery is told whether it was completed, cancelled or too slow', async () => {
  const owner = await site.signUp();
  const cancelled = (await beginRecovery(owner)).jar.header;
  const slow = (await beginRecovery(owner)).jar.header;
  passSeconds(15 * 60 + 1);
  expect([await reasonFor(cancelled), await reasonFor(slow)]).toEqual([
    'recovery_cancelled',
    'recovery_expired',
  ]);
  await ok(owner.reauthenticate());
  const helper = await beginRecovery(owner);
  const completed = helper.jar.header;
  await ok(helper.addPasskey());
  expect(await reasonFor(completed)).toBe('recovery_completed');
});

test('a reason is forgotten once its cookie has expired', async () => {
  const own = await startSite();
  const person = await own.signUp();
  const cookie = person.jar.header;
  await ok(person.delete('/me'));
  expect(await reasonFor(cookie, own)).toBe('account_deleted');
  passSeconds(30 * DAY + 1);
  await startSite({ databaseUrl: own.databaseUrl });
  await expect.poll(() => reasonFor(cookie, own), PATIENTLY).toBe('unknown');
});
