import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { Readable } from 'node:stream';
import { buffer } from 'node:stream/consumers';
import { sql } from 'kysely';
import { expect, test } from 'vitest';
import { createInvite } from '../../src/accounts/users/invites.ts';
import { decodeBackup } from '../../src/backup/decode.ts';
import { encodeBackup } from '../../src/backup/encode.ts';
import { readDatabase } from '../../src/backup/read-database.ts';
import { restoreBackup } from '../../src/backup/restore.ts';
import { CATALOG, tablesAt } from '../../src/database/catalog.ts';
import { SCHEMA_VERSION } from '../../src/database/migrate.ts';
import { openDatabase } from '../../src/database/open.ts';
import { SERVER_SCHEMA } from '../../src/database/schemas.ts';
import { verifyReceipt } from '../../src/receipts/index.ts';
import { ok, refused } from '../support/caller.ts';
import { queueOn, setSuspended } from '../support/commands.ts';
import { iphoneOf, WITH_IOS_APP } from '../support/iphone.ts';
import { atEnd, scratchFolder } from '../support/scratch.ts';
import { addMember, openAccount } from '../support/shared-accounts.ts';
import { buy, listItem } from '../support/shop.ts';
import { newDatabaseUrl, startSite } from '../support/site.ts';
import { groupOf, signUpStaff } from '../support/staff.ts';
import { daily, makeSignedOrder, runDueOrders } from '../support/standing-orders.ts';
import { createOneArmStudy, joinAndSignUp, runDueCues } from '../support/studies.ts';
import { botOf } from '../support/tokens.ts';
import { addWebhook, startReceiver, untilSent } from '../support/webhooks.ts';

const progress = () => {};
const newSqliteUrl = () => `sqlite:${join(scratchFolder(), 'tessera.db')}`;
const save = (database) => readDatabase(database, (contents) => buffer(encodeBackup(contents, progress)));
const restore = async (database, bytes, replace = false) =>
  restoreBackup(database, await decodeBackup(Readable.from([bytes])), { replace, progress });

async function open(url, options = {}) {
  const database = await openDatabase(url, options);
  atEnd(() => database.close());
  return database;
}

/** Not by way of the code under test. */
async function everyRowOf({ queries }) {
  const rows = {};
  for (const { name } of await queries.introspection.getTables()) {
    if (name === 'migrations' || name === 'challenges') continue;
    const all = await queries.selectFrom(name).selectAll().execute();
    rows[name] = all.map((row) => JSON.stringify(row)).sort();
  }
  return rows;
}

const receiver = await startReceiver();
const site = await startSite({ ...WITH_IOS_APP, outboundAllow: [receiver.host] });
const [ada, bo, cy, gone] = await site.signUpMany(4);
await ada.befriend(bo);
await ok(ada.put('/me', { firstName: 'Ádá "\\" 张', lastName: "O'Neil 👩‍👩‍👧" }));
await ok(ada.relate(cy, 'blocked'));
const signed = await ok(
  ada.paySigned(bo, 12.34, { note: 'one\nline\u2028more \\x00 😀 ', audience: 'friends' }),
);
const keyed = (payer) => ok(payer.pay(bo, 1, {}, { 'idempotency-key': 'once' }));
const first = await keyed(ada);
await ok(bo.like(signed));
await ok(bo.comment(signed, 'thanks'));
await ok(bo.request(ada, 3));
await ok(bo.split(3, [{ targetID: ada.id }, { targetID: bo.id }]));
await ok(gone.pay(bo, 7));
await ok(buy(ada, await listItem(bo, { name: 'Crème 🍮', description: 'Two\nlines', stock: 3 })));
const cafe = await openAccount(bo, 5);
await ok((await addMember(bo, cafe, ada, 'spender', 2.5)).pay(bo, 2));
await ok((await botOf(bo, ['pay'], { name: 'Tips 🤖', dailyLimit: 2.5 })).pay(cafe, 1));
await makeSignedOrder(
  ada,
  bo,
  1.5,
  { note: 'Rent 🏠', schedule: daily(0, { count: 1 }) },
  { 'idempotency-key': 'rent' },
);
await runDueOrders(site);
await ok(gone.delete('/me'));
await ok(iphoneOf(bo).enrol());
await ok(bo.addPasskey(bo.newDevice({ algorithm: -257 }), { credentialId: randomBytes(1023) }));
const [recoveryCode] = await ada.recoveryCodes();
await refused(site.visitor().recover('AAAA', 'nobody'), 401, 'invalid_recovery_code');
await createInvite(site.store, {});
await setSuspended(site, cy, true);
await queueOn(site.database).grant([ada.id], 100, 'Prize');
const teacher = await signUpStaff(site);
const webhook = await addWebhook(teacher, receiver.url);
await ok(teacher.post(`/me/webhooks/${webhook.id}/test`));
const group = await groupOf(teacher, [ada, bo], 'Blåbær 7');
await ok(teacher.put('/admin/settings', { name: 'Class 7 🫐', oversight: true, creditLimit: 2.5 }));
await ok(teacher.patch(`/admin/members/${bo.id}`, { creditLimit: 40 }));
const overseen = await ok(bo.pay(ada, 2, { note: 'rude' }));
await ok(ada.post('/reports', { transactionID: overseen.id, reason: 'Not kind' }));
await ok(
  teacher.put(`/admin/reports/${(await ok(teacher.get('/admin/reports'))).reports[0].id}`, {
    action: 'hide',
  }),
);
const reverse = (organiser) => organiser.post(`/admin/transactions/${overseen.id}/reverse`, { note: 'Back' });
await ok(reverse(teacher));
const fine = (organiser) =>
  ok(organiser.post('/admin/charges', { group, amount: 600, note: 'Rent' }, { 'idempotency-key': 'once' }));
const fined = await fine(teacher);
const undoFine = (organiser) => organiser.post(`/admin/charges/${fined.id}/undo`);
await ok(undoFine(teacher));
const [card] = (await ok(teacher.post('/admin/roster', { text: 'First name,Last name\nZoë,Müller', group })))
  .people;
const study = await createOneArmStudy(
  teacher,
  { explanation: 'Touch 👆' },
  {
    tasks: [{ goal: 'save_codes' }],
    confederates: [
      {
        username: 'sam',
        name: 'Sam',
        steps: [{ action: 'befriend' }, { action: 'befriend', delaySeconds: 86_400 }],
      },
    ],
  },
);
const participant = await joinAndSignUp(site, study, { externalID: 'prolific-é' });
await ok(
  participant.post('/study/events', {
    events: [{ ceremony: 'sign_in', method: 'button', outcome: 'cancelled', durationMs: 900 }],
  }),
);
await participant.recoveryCodes();
await runDueCues(site);
// The newest notification is read and then withdrawn. Were its id given out again, that one would count as read.
await ok(ada.like(signed));
await ok(bo.post('/me/notifications/read'));
await ok(ada.delete(`/transactions/${signed.id}/like`));
// More than a page of rows whose keys start alike.
const terms = Array.from({ length: 2100 }, (_, n) => ({
  user_id: n < 1500 ? ada.id : bo.id,
  kind: n % 2 ? 'name' : 'shortened',
  term: Buffer.from([0, n % 256, n >> 8]),
}));
await site.database.transaction(({ insertRows }) => insertRows('search_terms', terms));
await untilSent(site);
const original = await everyRowOf(site);
const backup = await save(site.database);

test('the sample has rows in every table that there is', () => {
  const filled = Object.keys(original).filter((name) => original[name].length > 0);
  expect([...filled, 'challenges'].sort()).toEqual(CATALOG.map(({ name }) => name).sort());
  expect(Object.keys(original)).toEqual(filled);
});

test('a site moves to SQLite and back with every row, and goes on where it was', async () => {
  const halfway = await open(newSqliteUrl());
  await restore(halfway, backup);
  expect(await everyRowOf(halfway)).toEqual(original);
  const databaseUrl = await newDatabaseUrl();
  const target = await open(databaseUrl);
  await restore(target, await save(halfway));
  expect(await everyRowOf(target)).toEqual(original);

  const moved = await startSite({ databaseUrl });
  const receipt = await ok(moved.admit(bo).get(`/transactions/${signed.id}/receipt`));
  expect((await verifyReceipt(receipt)).keyFingerprint).toBe(signed.keyFingerprint);
  expect(await keyed(moved.admit(ada))).toEqual(first);
  const newBrowser = moved.elsewhere(ada);
  await ok(newBrowser.signIn());
  await ok(newBrowser.paySigned(bo, 1));
  expect((await ok(moved.admit(bo).get('/me/notifications'))).unreadCount).toBe(1);
  await ok(moved.visitor().recover(recoveryCode, ada.username));
  await refused(moved.elsewhere(cy).signIn(), 401, 'account_suspended');
  const organiser = moved.admit(teacher);
  expect(await fine(organiser)).toEqual(fined);
  await refused(undoFine(organiser), 409, 'already_undone');
  await refused(reverse(organiser), 409, 'already_refunded');
  expect(await organiser.idsAt('/admin/transactions')).toHaveLength(3);
  expect((await ok(organiser.post('/admin/grants', { group, amount: 1, note: 'n' }))).id).toBe(fined.id + 3);
  expect(await ok(moved.admit(participant).get('/study/participant/records'))).toEqual(
    await ok(participant.get('/study/participant/records')),
  );
  const returning = await ok(
    moved.visitor().post('/study/join', { code: study.code, consent: true, externalID: 'prolific-é' }),
  );
  expect(returning.participant).toBe(participant.participant);
  const joiner = await moved.visitor().signUp(card.username, { invite: card.invite });
  expect((await joiner.me()).displayName).toBe('Zoë Müller');
  expect(joiner.id).toBeGreaterThan(Math.max(ada.id, bo.id, cy.id, gone.id, teacher.id));
  expect((await moved.audit()).isRight).toBe(true);
});

test('a site that is there is replaced only on request, and only by a backup that is whole', async () => {
  const other = await startSite();
  const [one, two] = await other.signUpMany(2);
  await ok(one.pay(two, 5, {}, { 'idempotency-key': 'theirs' }));
  await other.app.close();
  const before = await everyRowOf(other);

  await expect(restore(other.database, backup)).rejects.toThrow('already has users');
  // Every row is there, and only gzip's checksum is missing.
  await expect(restore(other.database, backup.subarray(0, -8), true)).rejects.toThrow('cut short');
  expect(await everyRowOf(other)).toEqual(before);
  await restore(other.database, backup, true);
  expect(await everyRowOf(other)).toEqual(original);
});

test('a backup shows the moment at which it began, whatever is paid meanwhile', async () => {
  const before = await everyRowOf(site);
  const bytes = await readDatabase(site.database, async ({ summary, tables }) => {
    async function* payingInBetween() {
      for await (const table of tables) {
        await ok(ada.pay(bo, 0.01));
        yield table;
      }
    }
    return buffer(encodeBackup({ summary, tables: payingInBetween() }, progress));
  });
  const copy = await open(newSqliteUrl());
  await restore(copy, bytes);
  const { sessions: _lastUseMayHaveBeenWritten, ...rest } = before;
  expect(await everyRowOf(copy)).toMatchObject(rest);
  expect((await everyRowOf(site)).transactions.length).toBeGreaterThan(before.transactions.length + 20);
});

test('a restore lets signals be heard between its writes', async () => {
  const target = await open(newSqliteUrl());
  let turns = 0;
  const seen = [];
  const count = () => {
    seen.push(turns);
    setImmediate(() => turns++);
  };
  await readDatabase(site.database, (contents) =>
    restoreBackup(target, contents, { replace: false, progress: count }),
  );
  expect(seen.length).toBeGreaterThan(20);
  expect(new Set(seen).size).toBe(seen.length);
});

test.runIf(site.kind === 'postgres')('a sequence that is behind its rows does not pass that on', async () => {
  await sql`alter sequence comments_id_seq restart`.execute(site.queries);
  expect(await readDatabase(site.database, async ({ summary }) => summary.lastIds.comments)).toBe(1);
});

test('the catalog knows the tables of every schema', async () => {
  for (let version = 1; version <= SCHEMA_VERSION; version++) {
    const schema = { prefix: '', migrations: SERVER_SCHEMA.migrations.slice(0, version) };
    const { queries } = await open('sqlite::memory:', { schema });
    const names = (await queries.introspection.getTables()).map(({ name }) => name);
    expect([...tablesAt(version).map(({ name }) => name), 'migrations'].sort()).toEqual(names.sort());
  }
});

test('a backup of the first schema is migrated on its way in', async () => {
  const old = await open(newSqliteUrl(), {
    schema: { prefix: '', migrations: SERVER_SCHEMA.migrations.slice(0, 1) },
  });
  for (const statement of [
    "insert into users values (1, 'Ada', 'ada', null, x'01', 1, 1, null), (2, 'bo', 'bo', null, x'02', 1, 1, null)",
    "insert into transactions values (9, 1, 2, 'request', 'pending', 'private', 250, 'old', 1, null, null)",
  ])
    await sql.raw(statement).execute(old.queries);
  await restore(site.database, await save(old), true);
  expect(await site.queries.selectFrom('transactions').select(['id', 'asked_amount']).execute()).toEqual([
    { id: 9, asked_amount: 250 },
  ]);
});
