import { readFileSync } from 'node:fs';
import { sql } from 'kysely';
import { expect, inject, test } from 'vitest';
import { openSqlStore } from '../../src/accounts/index.ts';
import { Database } from '../../src/database/database.ts';
import { loadDialect, openDatabase } from '../../src/database/open.ts';
import { operatorOf } from '../support/operator.ts';
import { newDatabaseUrl } from '../support/site.ts';

async function databaseWith(...tables: string[]) {
  const url = await newDatabaseUrl();
  async function visit(work) {
    const database = new Database(await loadDialect(url, true), 1);
    return work(database.queries).finally(() => database.close());
  }
  for (const table of tables) await visit((queries) => sql.raw(`create ${table}`).execute(queries));
  const state = async () =>
    url.startsWith('sqlite:')
      ? readFileSync(url.slice('sqlite:'.length)).toString('base64')
      : visit((queries) => queries.introspection.getTables());
  return { url, state };
}

test.each([
  ['users', 'id integer, username text, handle text'],
  // A late migration makes this one, when MySQL would have committed many others.
  ['comments', 'id integer, body text'],
  ['migrations', 'id integer, name text, batch integer'],
  ['migrations', 'version integer'],
])("another program's table %s (%s) is named, and its database stays as it was", async (name, columns) => {
  const { url, state } = await databaseWith(`table ${name} (${columns})`);
  const before = await state();
  for (const options of [{}, { existing: true }, { existing: true, mayBeEmpty: true }])
    await expect(openDatabase(url, options)).rejects.toThrow(
      new RegExp(`the table ${name} already exists and is not Tessera's\\..*"tessera import"`),
    );
  expect(await state()).toEqual(before);
});

test("a restore does not offer to erase the Express backend's database", async () => {
  const { url } = await databaseWith(
    ...['users', 'profiles'].map((name) => `table ${name} as select 1 as id`),
  );
  const backup = `${process.cwd()}/test/compatibility/fixtures/schema-6/backup.jsonl.gz`;
  const { status, stderr } = await operatorOf(url).run('restore', backup);
  expect(status).toBe(1);
  expect(stderr).toMatch(/users already exists and is not Tessera's \(nor is profiles\).*tessera import/);
});

test("tables of other names may share the database, and the accounts' tables may stand beside any", async () => {
  await (await openDatabase((await databaseWith('table todos (id integer)')).url)).close();
  const store = await openSqlStore((await databaseWith('table users (id integer)')).url);
  expect(await store.find('users', {})).toEqual([]);
  await store.close();
});

test.runIf(inject('databaseServerUrl')?.startsWith('postgres'))('a schema of its own will do', async () => {
  const { url } = await databaseWith('table users as select 1 as id', 'schema own');
  const database = await openDatabase(
    `${url}${url.includes('?') ? '&' : '?'}options=-csearch_path%3Down,public`,
  );
  expect(await database.queries.selectFrom('users').select('username').execute()).toEqual([]);
  await database.close();
});
