// A program that hosts Tessera and opens the same SQLite file with better-sqlite3. It runs in a scratch folder, and fails
// at the first sign that the two do not share one copy of SQLite.
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { existsSync, statSync } from 'node:fs';
import { createRequire } from 'node:module';

const fromBuild = (path) => import(new URL(`../../dist/${path}`, import.meta.url).href);
const { openSqlStore } = await fromBuild('accounts/index.js');
const { buildApp } = await fromBuild('server/index.js');
const { openDatabase } = await fromBuild('database/open.js');
const { LOG_BYTES_PER_CHECKPOINT } = await fromBuild('database/dialects/sqlite-checkpoints.js');

/** Loads the driver only now, when Tessera has the file open already. */
function runOwn(path, text) {
  const file = new (createRequire(import.meta.url)('better-sqlite3'))(path, { timeout: 0 });
  try {
    const statement = file.prepare(text);
    return statement.reader ? statement.pluck().all() : statement.run();
  } finally {
    file.close();
  }
}

async function besideTheStore() {
  const store = await openSqlStore('sqlite:app.db');
  const own = (text) => runOwn('app.db', text);
  const addNote = (text, meanwhile = () => {}) =>
    store.transaction(({ native }) =>
      native.queries.insertInto('notes').values({ text }).execute().then(meanwhile),
    );
  own('create table notes (text unique)');
  await addNote('first');
  own("insert into notes values ('second')");
  await addNote('third', () => assert.throws(() => own('delete from notes'), { code: 'SQLITE_BUSY' }));
  await assert.rejects(addNote('second'), { failure: 'duplicate' });
  await addNote(true);
  await store.close();
  assert.deepEqual(own('select text from notes order by rowid'), ['first', 'second', 'third', 1]);
}

/** A copy of SQLite that sees no other lock on the file deletes the log when it closes. */
const assertLogRemains = () => assert.ok(existsSync('site.db-wal'));

async function besideTheServer() {
  const app = await buildApp({ databaseUrl: 'sqlite:site.db', logLevel: 'silent' });
  assert.deepEqual(runOwn('site.db', 'select balance from ledger_accounts'), [0]);
  assertLogRemains();
  await app.close();
}

async function besideTheThreads() {
  const database = await openDatabase('sqlite:site.db', { isHosted: true });
  const value = 'x'.repeat(LOG_BYTES_PER_CHECKPOINT);
  const checkpointed = once(process, 'worker').then(([thread]) => once(thread, 'exit'));
  await database.transaction(({ insertRows }) => insertRows('settings', [{ name: 'long', value }]));
  await checkpointed;
  assert.ok(statSync('site.db').size > value.length);
  assertLogRemains();

  await database.snapshotApart(async (queries) => {
    const readBalances = () => queries.selectFrom('ledger_accounts').select('balance').execute();
    await readBalances();
    runOwn('site.db', 'update ledger_accounts set balance = 1');
    const [isKeptWaiting] = runOwn('site.db', 'pragma wal_checkpoint(truncate)');
    assert.equal(isKeptWaiting, 1);
    assert.deepEqual(await readBalances(), [{ balance: 0 }]);
  }, new AbortController().signal);
  assertLogRemains();
  await database.close();
  assert.deepEqual(runOwn('site.db', 'pragma integrity_check'), ['ok']);
}

await besideTheStore();
await besideTheServer();
await besideTheThreads();
console.log('Every commit is there.');
