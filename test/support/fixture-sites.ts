// Sites that earlier versions made, and the check that a database still holds one.
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { expect } from 'vitest';
import { DAY_SECONDS, nowSeconds } from '../../src/base/time.ts';
import { verifyReceipt } from '../../src/receipts/index.ts';
import { ok, refused } from './caller.ts';
import { passSeconds } from './clock.ts';
import { fixturePasskey } from './fixture-passkeys.ts';
import { scratchFolder } from './scratch.ts';
import { startSite } from './site.ts';
import { changeOrder, runDueOrders, runsOf } from './standing-orders.ts';

export const FIXTURES_FOLDER = join(import.meta.dirname, '../compatibility/fixtures');
export const BACKUP_FILE = 'backup.jsonl.gz';

/** Such as `schema-5`. */
export const fixtureNames = () => readdirSync(FIXTURES_FOLDER).filter((name) => !name.startsWith('.'));

const readFixture = (name: string, file: string) => readFileSync(join(FIXTURES_FOLDER, name, file));

/** The URL of a copy of its database, as the old version left it. */
export function copyOfFixture(name: string) {
  const path = join(scratchFolder(), 'tessera.db');
  writeFileSync(path, gunzipSync(readFixture(name, 'tessera.db.gz')));
  return `sqlite:${path}`;
}

/**
 * Serves the database, and holds it to what the fixture's people saw. It then pays and recovers, so the
 * database is changed. Until the test ends, the date is `daysLater` after the fixture was made.
 */
export async function expectFixtureSite(databaseUrl: string, name: string, { daysLater = 1 } = {}) {
  const made = JSON.parse(readFixture(name, 'site.json').toString());
  passSeconds(made.time + daysLater * DAY_SECONDS - nowSeconds());
  const site = await startSite({ databaseUrl });

  const people = {};
  for (const person of made.people) {
    const caller = Object.assign(site.visitor({ synced: person.synced }), { id: person.id });
    // What expires is seen with the sign-in from back then, before a new one adds to it.
    if (daysLater === 1) await expectViews(caller, person.passingViews, { cookie: person.cookie });
    await signInAs(caller, person);
    await expectViews(caller, person.lastingViews);
    people[person.username] = caller;
  }

  const { ada, bo } = people;
  expect((await ok(bo.get('/profiles?query=lovelase+ada'))).profiles).toMatchObject([{ id: ada.id }]);
  await expectReceipt(bo, made.signedID);
  await expectPaymentsToGoOn(ada, bo, made);
  if (made.pausedOrder) await expectOrderToGoOn(site, people[made.pausedOrder.owner], made.pausedOrder);
  await expectRecovery(site, made.recovery);
  const asDeleted = site.visitor().post('/signup/public-key/challenge', made.deleted);
  await refused(asDeleted, 409, 'username_taken', 'username');
  expect(await site.audit()).toMatchObject({ isRight: true });
}

/** A later version may add members to an answer, but not change or drop any. */
async function expectViews(caller, views, headers = {}) {
  expect(Object.keys(views)).not.toEqual([]);
  for (const [path, then] of Object.entries(views))
    expect(await ok(caller.send('GET', path, undefined, headers)), path).toMatchObject(corrected(then));
}

/** Before schema 9, a comment that a block had hidden kept its notification, which counted as unread. */
function corrected(view) {
  if (!view.notifications) return view;
  const notifications = view.notifications.filter(({ type, comment }) => type !== 'comment' || comment);
  return { ...view, notifications, unreadCount: notifications.filter(({ unread }) => unread).length };
}

async function signInAs(caller, { username, userHandle, synced, counter }) {
  const options = { challenge: '', rp: { id: 'localhost' }, user: { id: userHandle } };
  caller.device.register(options, fixturePasskey(username, synced));
  if (counter > 0) await refused(caller.signIn({ counter }), 401, 'counter_not_increased');
  expect(await ok(caller.signIn(synced ? {} : { counter: counter + 1 }))).toMatchObject({ username });
}

async function expectReceipt(party, id: number) {
  const { keyFingerprint, amount, note } = await ok(party.get(`/transactions/${id}`));
  const receipt = await ok(party.get(`/transactions/${id}/receipt`));
  expect(await verifyReceipt(receipt, { key: keyFingerprint })).toMatchObject({
    keyFingerprint,
    statement: { amount, note },
  });
}

async function expectPaymentsToGoOn(ada, bo, { keyed, pendingID }) {
  const inHundredths = async (caller) => Math.round((await caller.balance()) * 100);
  const before = [await inHundredths(ada), await inHundredths(bo)];
  expect(await ok(ada.post('/transactions', keyed.body, keyed.headers))).toMatchObject({ id: keyed.id });
  const payment = await ok(ada.pay(bo, 1.25));
  const approved = await ok(ada.answer({ id: pendingID }, 'approve'));
  const moved = 125 + Math.round(approved.amount * 100);
  expect([await inHundredths(ada), await inHundredths(bo)]).toEqual([before[0] - moved, before[1] + moved]);
  expect((await bo.idsAt('/transactions')).slice(0, 2)).toEqual([pendingID, payment.id]);
}

/** What was signed back then must still pay, with a receipt for the new run. */
async function expectOrderToGoOn(site, owner, order) {
  const { dateNext, nextRun } = (await ok(changeOrder(owner, order, 'resume'))).standingOrder;
  passSeconds(dateNext - nowSeconds());
  await runDueOrders(site);
  const run = (await runsOf(owner, order)).at(-1);
  expect(run).toMatchObject({ number: nextRun, outcome: 'made' });
  await expectReceipt(owner, run.transactionID);
}

async function expectRecovery(site, { username, code, spentCode }) {
  const caller = site.visitor();
  await refused(caller.recover(spentCode, username), 401, 'invalid_recovery_code');
  await ok(caller.recover(code, username));
  await ok(caller.addPasskey());
  expect(await caller.me()).toMatchObject({ username });
}
