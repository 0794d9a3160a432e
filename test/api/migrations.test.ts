import { setTimeout as sleep } from 'node:timers/promises';
import { sql } from 'kysely';
import { expect, test } from 'vitest';
import { openSqlStore } from '../../src/accounts/index.ts';
import { add } from '../../src/accounts/store/behaviour/samples.ts';
import { SqlStore } from '../../src/accounts/store/sql-store.ts';
import { CATALOG } from '../../src/database/catalog.ts';
import { dialectOf } from '../../src/database/dialect-of.ts';
import { migrate, SCHEMA_VERSION } from '../../src/database/migrate.ts';
import { SchemaTools } from '../../src/database/migrations/schema-tools.ts';
import { openDatabase } from '../../src/database/open.ts';
import { PLUGIN_SCHEMA, SERVER_SCHEMA } from '../../src/database/schemas.ts';
import { runTesseraMeanwhile, startBuiltServer } from '../support/built-server.ts';
import { ok, refused } from '../support/caller.ts';
import { watchedDatabase } from '../support/databases/watched.ts';
import { atEnd } from '../support/scratch.ts';
import { newDatabaseUrl, startSite } from '../support/site.ts';

const ALL_VERSIONS = Array.from({ length: SCHEMA_VERSION }, (_, index) => ({ version: index + 1 }));
// Not a copy of the template, since these tests are about what the migrations themselves leave.
const startMigratedSite = async () => startSite({ databaseUrl: await newDatabaseUrl() });
const versionsIn = ({ queries }) =>
  queries.selectFrom('migrations').select('version').orderBy('version').execute();

const ADDED_COLUMNS = {
  transactions: [
    'asked_amount',
    'key_fingerprint',
    'reminded_at',
    'was_shared',
    'cancel_cause',
    'refund_of',
    'refunded_amount',
    'by_id',
    'under_oversight',
    'note_hidden',
    'reported_by',
    'actor_member_id',
    'target_member_id',
    'standing_order_id',
    'item_id',
  ],
  users: ['deleted_at', 'suspended_at', 'in_study'],
  ledger_transfers: ['note', 'by_id'],
  ledger_entries: ['balance_floor'],
  passkeys: ['name', 'uv_initialized', 'discoverable'],
  challenges: ['invite_id', 'issued_at_ms'],
  sessions: ['device', 'last_used_at', 'shared', 'in_study'],
  profiles: [
    'is_confederate',
    'friends_list_audience',
    'read_notification_id',
    'withdrawal_count',
    'role',
    'invite_id',
    'sort_name',
    'language',
    'is_shared',
  ],
  ledger_accounts: [
    'closed_at',
    'max_audience',
    'unsigned_daily_limit',
    'unsigned_total',
    'unsigned_since',
    'credit_limit',
    'is_shared',
    'in_study',
    'arm_daily_limit',
    'has_receivers',
  ],
  idempotency_keys: ['first_audience'],
};
const ADDED_TABLES = CATALOG.filter(({ since }) => since > 1)
  .map(({ name }) => name)
  .reverse();

async function stopAtFirstSchema({ app, queries }) {
  await app.close();
  const tools = new SchemaTools(queries, dialectOf(queries));
  for (const [party, other] of [
    ['actor_id', 'target_id'],
    ['target_id', 'actor_id'],
  ]) {
    await tools.createIndex('transactions', [party, 'status', 'transfer_id']);
    await tools.dropIndex('transactions', [party, 'status', 'id', other]);
  }
  for (const columns of [['role'], ['invite_id', 'user_id'], ['sort_name', 'user_id']])
    await tools.dropIndex('profiles', columns);
  await tools.dropCheck('ledger_entries', 'debit_keeps_its_floor');
  await tools.addCheck('ledger_accounts', 'only_the_mint_is_negative', sql`balance >= 0 or id = 0`);
  for (const [table, columns] of Object.entries(ADDED_COLUMNS))
    for (const column of columns) await queries.schema.alterTable(table).dropColumn(column).execute();
  for (const table of ADDED_TABLES) await queries.schema.dropTable(table).execute();
  await sql`delete from migrations where version > 1`.execute(queries);
}

test('processes that start together migrate once, and agree on one secret', async () => {
  const DATABASE_URL = await newDatabaseUrl();
  const servers = await Promise.all([1, 2, 3].map(() => startBuiltServer({ DATABASE_URL })));
  const person = await servers[0].signUp('ada');
  for (const { url } of servers) expect(await Object.assign(person, { url }).balance()).toBe(500);
  for (const server of servers) await server.stop();
  expect(await versionsIn(await startSite({ databaseUrl: DATABASE_URL }))).toEqual(ALL_VERSIONS);
});

test('many migrations at the very same moment all succeed', async () => {
  const url = await newDatabaseUrl();
  const databases = await Promise.all(Array.from({ length: 6 }, () => openDatabase(url)));
  expect(await versionsIn(databases[0])).toEqual(ALL_VERSIONS);
  for (const database of databases) await database.close();
});

/** Kills the migration once after each of its steps, and gives their number. */
async function migrateAmidKills(databaseUrl: string, schema = SERVER_SCHEMA, storedVersion = 0) {
  const killedAfter = new Set();
  const database = await watchedDatabase(databaseUrl, (text) => {
    if (!/^(create|alter|drop|insert|update)/.test(text) || killedAfter.has(text)) return;
    killedAfter.add(text);
    throw new Error('killed');
  });
  // One version at a time. Where a kill rolls the attempt back, the next would otherwise repeat every earlier version.
  for (let version = storedVersion + 1; version <= schema.migrations.length; version++) {
    const soFar = { ...schema, migrations: schema.migrations.slice(0, version) };
    const attempt = () => migrate(database, soFar).catch(({ message }) => message);
    let outcome = await attempt();
    while (outcome === 'killed') outcome = await attempt();
    expect(outcome).toBeUndefined();
  }
  return killedAfter.size;
}

test("the plugin's released tables keep their records through a migration that is killed at each step", async () => {
  const url = await newDatabaseUrl();
  const released = { ...PLUGIN_SCHEMA, migrations: PLUGIN_SCHEMA.migrations.slice(0, 2) };
  const database = await openDatabase(url, { schema: released });
  const old = new SqlStore(database, released.prefix);
  const { id: userId } = await add(old, 'users');
  const records = {};
  for (const collection of ['users', 'passkeys', 'appKeys', 'challenges', 'recoveryGuesses'] as const) {
    await add(old, collection, userId);
    records[collection] = await old.find(collection, {});
  }
  await database.close();

  expect(await migrateAmidKills(url, PLUGIN_SCHEMA, released.migrations.length)).toBeGreaterThan(5);
  const store = await openSqlStore(url);
  atEnd(() => store.close());
  for (const [collection, before] of Object.entries(records))
    expect(await store.find(collection, {})).toEqual(before);
});

test('a migration that is killed after any of its steps is finished by the next start', async () => {
  const databaseUrl = await newDatabaseUrl();
  expect(await migrateAmidKills(databaseUrl)).toBeGreaterThan(25);
  const site = await startSite({ databaseUrl });
  const [one, other] = await site.signUpMany(2);
  await ok(one.pay(other, 1));
  expect((await site.audit()).isRight).toBe(true);
  expect(await versionsIn(site)).toEqual(ALL_VERSIONS);
});

test("another program's table is never taken for ours", async () => {
  const url = await newDatabaseUrl();
  const { queries } = await watchedDatabase(url, () => {});
  await sql`create table users (id integer primary key, email text)`.execute(queries);
  for (const _start of [1, 2]) await expect(openDatabase(url)).rejects.toThrow(/users.* already exists/);
});

test('a start on a current database only reads', async () => {
  const statements = [];
  await migrate(
    await watchedDatabase((await startMigratedSite()).databaseUrl, (text) => statements.push(text)),
  );
  expect(statements.filter((text) => !text.startsWith('pragma'))).toEqual([expect.stringMatching(/^select/)]);
});

test('a database of the first schema is audited as it is, and migrated whole', async () => {
  const old = await startMigratedSite();
  const [one, other] = await old.signUpMany(2);
  const pay = (payer) => ok(payer.pay(other, 10, { audience: 'friends' }, { 'idempotency-key': 'old' }));
  const payment = await pay(one);
  const openChallenge = await one.signInOptions();
  const request = await ok(one.request(other, 5));
  await stopAtFirstSchema(old);
  expect((await old.audit()).isRight).toBe(true);
  const run = (...args) => runTesseraMeanwhile(args, { DATABASE_URL: old.databaseUrl });
  expect((await run('sweep')).status).toBe(0);
  expect(await run('invite')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('"tessera serve" once'),
  });

  const site = await startSite({ databaseUrl: old.databaseUrl });
  expect((await ok(site.admit(other).answer(request, 'approve'))).balance).toBe(505);
  const rows = await site.queries.selectFrom('transactions').select('asked_amount').orderBy('id').execute();
  expect(rows).toEqual([{ asked_amount: null }, { asked_amount: 500 }]);
  const migrated = site.admit(one);
  expect(await pay(migrated)).toEqual(payment);
  expect(await migrated.passkeys()).toMatchObject([{ name: 'Passkey' }]);
  expect(await migrated.sessions()).toMatchObject([
    { current: true, device: null, dateLastUsed: expect.any(Number) },
  ]);
  expect(await ok(migrated.get('/me/settings'))).toEqual({
    maxAudience: 'public',
    friendsListAudience: 'public',
    unsignedDailyLimit: null,
  });
  await ok(migrated.finish(one.device.authenticate(openChallenge)));
  expect(await migrated.events()).toMatchObject([{ type: 'sign_in', durationMs: null }]);
  expect((await site.audit()).isRight).toBe(true);
});

test('a migration that has to wait for a long reader does not shut other readers out', async () => {
  const site = await startMigratedSite();
  await stopAtFirstSchema(site);
  const read = (queries) => queries.selectFrom('transactions').select('id').execute();
  const bystander = await openDatabase(site.databaseUrl, { existing: true });
  const { migrating } = await site.database.snapshot(async (queries) => {
    await read(queries);
    const migrating = openDatabase(site.databaseUrl);
    await sleep(500);
    expect(await read(bystander.queries)).toEqual([]);
    return { migrating };
  });
  for (const database of [bystander, await migrating]) await database.close();
  expect(await versionsIn(site)).toEqual(ALL_VERSIONS);
});

test('a database from a newer version is refused, and a server that is already on it is no longer ready', async () => {
  const site = await startSite({ logLevel: 'silent' });
  await ok(site.visitor().get('/readyz'));
  await site.queries.insertInto('migrations').values({ version: 999, applied_at: 0 }).execute();
  await expect(startSite({ databaseUrl: site.databaseUrl })).rejects.toThrow(
    /newer version of Tessera \(schema 999/,
  );
  await expect(site.audit()).rejects.toThrow(/newer version of Tessera \(schema 999/);
  await refused(site.visitor().get('/readyz'), 503, 'database_unavailable');
});
