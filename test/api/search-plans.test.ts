import { randomBytes } from 'node:crypto';
import { expect, test } from 'vitest';
import { createProfile } from '../../src/people/profiles.ts';
import { searchPeople } from '../../src/people/search/search.ts';
import { startSite } from '../support/site.ts';
import { scanFinder, statementsOf } from '../support/statements.ts';

const site = await startSite();
const usersFrom = (first, count) =>
  Array.from({ length: count }, (_, n) => `${((first + n) * 7919).toString(36)}_person`).map((username) => ({
    username,
    username_key: username,
    name: `${username} Lovelace`,
    handle: randomBytes(16),
    created_at: 0,
    updated_at: 0,
  }));

await site.database.transaction(async (transaction) => {
  const ids = await transaction.insertReturningIds('users', usersFrom(0, 2000));
  for (const id of ids) await createProfile(transaction, id);
  const friendships = ids
    .slice(1)
    .map((id) => ({ user1_id: id - 1, user2_id: id, relationship: 'friend', updated_at: 0 }));
  await transaction.queries.insertInto('friendships').values(friendships).execute();
  const blocks = ids.slice(2).map((id) => ({ blocker_id: id, blocked_id: id - 2, created_at: 0 }));
  await transaction.queries.insertInto('blocks').values(blocks).execute();
  // With fewer users, PostgreSQL rightly finds it cheaper to read them all.
  for (let first = 2000; first < 20_000; first += 2000)
    await transaction.insertReturningIds('users', usersFrom(first, 2000));
});

const scansOf = await scanFinder(site, ['search_terms', 'users', 'profiles', 'friendships', 'blocks']);

test('the check finds a scan', async () => {
  const unindexed = site.queries.selectFrom('users').select('id').where('name', 'like', '%ada%');
  expect(await scansOf(unindexed.compile())).not.toEqual([]);
});

test.each([
  ['6', 4],
  ['63z', 7],
  ['63z_person', 7],
  ['63z_preson', 5],
  ['lovel', 5],
  ['lovelaec', 6],
  ['lovelaec 63z', 7],
])('a search for %j reads only through indexes', async (query, count) => {
  const statements = await statementsOf(async () =>
    expect((await searchPeople(site.queries, 5, { query, limit: 3 })).profiles).not.toEqual([]),
  );
  expect(statements).toHaveLength(count);
  for (const statement of statements) expect(await scansOf(statement), statement.sql).toEqual([]);
});

test('a search that has found all of its matches asks only which of them are friends', async () => {
  const statements = await statementsOf(async () => {
    const { profiles } = await searchPeople(site.queries, 5, { query: '63z', limit: 100 });
    expect(profiles.length).toBeGreaterThan(1);
  });
  expect(statements.filter(({ sql }) => sql.includes('friends.id + 0'))).toHaveLength(1);
  for (const statement of statements) expect(await scansOf(statement), statement.sql).toEqual([]);
});
