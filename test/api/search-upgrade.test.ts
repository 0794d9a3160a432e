import { expect, test } from 'vitest';
import { migrate } from '../../src/database/migrate.ts';
import { rebuildSearchTerms } from '../../src/database/migrations/011-search-terms.ts';
import { openDatabase } from '../../src/database/open.ts';
import { SERVER_SCHEMA } from '../../src/database/schemas.ts';
import { searchPeople } from '../../src/people/search/search.ts';
import { atEnd } from '../support/scratch.ts';
import { newDatabaseUrl } from '../support/site.ts';

test('the migration replaces the terms of everyone who has an account', async () => {
  const migrations = SERVER_SCHEMA.migrations.slice(0, SERVER_SCHEMA.migrations.indexOf(rebuildSearchTerms));
  const database = await openDatabase(await newDatabaseUrl(), { schema: { ...SERVER_SCHEMA, migrations } });
  atEnd(() => database.close());
  // More than one step of the migration.
  const names = ['Søren', 'Old Name', 'Søren', ...Array(500).fill(null), 'O’Brien'];
  const ids = await database.transaction(async ({ insertReturningIds, insertRows }) => {
    const users = names.map((name, n) => ({
      username: `u${n}`,
      username_key: `u${n}`,
      name,
      handle: Buffer.from(`${n}`),
      created_at: 0,
      updated_at: 0,
      deleted_at: n === 2 ? 1 : null,
    }));
    const ids = await insertReturningIds('users', users);
    await insertRows('profiles', [{ user_id: ids[1], first_name: 'Łukasz' }]);
    await insertRows('search_terms', [
      { kind: 'username', term: Buffer.from('u1'), user_id: ids[1] },
      { kind: 'name', term: Buffer.from('łukasz'), user_id: ids[1] },
    ]);
    return ids;
  });

  await migrate(database);
  const { queries } = database;
  const found = async (query) => (await searchPeople(queries, undefined, { query })).pagination.lastUserID;
  expect(await Promise.all(['soren', 'lukasz', "o'brian", 'old name'].map(found))).toEqual([
    ids[0],
    ids[1],
    ids.at(-1),
    null,
  ]);
  expect(await queries.selectFrom('search_terms').selectAll().where('kind', '=', 'name').execute()).toEqual(
    [],
  );
});
