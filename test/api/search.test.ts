import { expect, test } from 'vitest';
import { ok, refused } from '../support/caller.ts';
import { startSite } from '../support/site.ts';

const site = await startSite();
const viewer = await site.signUp('viewer');
const people = {};
for (const name of [
  'Marta',
  'marta_z',
  'martab',
  'MARTAC',
  'marat',
  'mart',
  'karta',
  'smarta',
  'martha',
  'mrtaa',
  'xy',
]) {
  people[name] = await site.signUp(name);
}
await viewer.befriend(people.MARTAC);
await viewer.befriend(people.smarta);
await viewer.befriend(people.xy);
await ok(viewer.relate(people.martha, 'friend'));

async function search(query, more = '', caller = viewer) {
  const { profiles } = await ok(caller.get(`/profiles?${new URLSearchParams({ query })}${more}`));
  return profiles.map(({ username }) => username);
}

const RANKED = ['Marta', 'MARTAC', 'smarta', 'marta_z', 'martab', 'karta', 'marat', 'mart', 'martha'];

test.each(['marta', 'MARTA', ' @Marta '])(
  '%j: exact, then friends, then prefixes, then near misses',
  async (query) => {
    expect(await search(query)).toEqual(RANKED);
  },
);

test('a limit cuts the same order short', async () => {
  for (let limit = 1; limit <= RANKED.length; limit++) {
    expect(await search('marta', `&limit=${limit}`)).toEqual(RANKED.slice(0, limit));
  }
});

test('signed out, friends have no place of their own', async () => {
  expect((await search('marta', '', site.visitor())).slice(0, 4)).toEqual([
    'Marta',
    'marta_z',
    'martab',
    'MARTAC',
  ]);
});

test('% and _ are plain characters', async () => {
  expect(await search('%')).toEqual([]);
  expect(await search('m%')).toEqual([]);
  expect(await search('m___')).toEqual([]);
  expect(await search('marta_', '', site.visitor())).toEqual(['marta_z', 'Marta', 'martab', 'MARTAC']);
});

test('names are found from any of their words, whatever the case or accents, until they change', async () => {
  const person = await site.signUp('person1');
  await ok(person.put('/me', { firstName: 'Zoë-Élise', lastName: 'Straße Οδυσσέας' }));
  for (const query of ['zoe', 'ÉLISE str', 'STRASSE', 'οδυς', 'zoë-élise straße']) {
    expect(await search(query), query).toEqual(['person1']);
  }
  await ok(person.put('/me', { firstName: '山田', lastName: null }));
  expect(await search('zoe')).toEqual([]);
  expect(await search('山')).toEqual(['person1']);
});

test('25 results by default, and never more than 100', async () => {
  await Promise.all(Array.from({ length: 102 }, (_, n) => site.signUp(`crowd${n}`)));
  expect(await search('crowd')).toHaveLength(25);
  expect(await search('crowd', '&limit=500')).toHaveLength(100);
});

test.each(['', ' ', '@', "'; drop table users; --", '\\', '😀'.repeat(300)])(
  '%j finds nobody',
  async (query) => {
    expect(await search(query)).toEqual([]);
  },
);

test('a query is required', () => refused(viewer.get('/profiles'), 400, 'missing_field', 'query'));
