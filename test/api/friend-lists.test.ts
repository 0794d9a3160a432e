import { expect, test } from 'vitest';
import { ok, refused } from '../support/caller.ts';
import { startSite, uniqueName } from '../support/site.ts';

const site = await startSite();
const BY_NAME = ['adam', 'Émile', 'Eva', 'Eva', 'Łukasz', 'Mia', 'Øystein', 'Zoe', 'Ольга', '王小明'];

/** Someone who has done this with each of the names, which sign up in the opposite order. */
async function personWho(relate) {
  const person = await site.signUp();
  const others = [];
  for (const name of BY_NAME.toReversed())
    others.unshift(await site.visitor().signUp(uniqueName(), { name }));
  for (const other of others) await relate(person, other);
  return { person, others };
}

async function readNames(person, path, query = {}) {
  const page = await ok(person.get(`${path}?${new URLSearchParams({ order: 'name', ...query })}`));
  return { names: (page.friends ?? page.people).map(({ displayName }) => displayName), ...page.pagination };
}

test.each([
  ['/profiles/ID/friends', (person, other) => person.befriend(other)],
  ['/me/blocked', (person, other) => ok(person.relate(other, 'blocked'))],
  ['/me/friend-requests', (person, other) => ok(other.relate(person, 'friend'))],
])('%s comes by name, in pages that may part two namesakes', async (route, relate) => {
  const { person } = await personWho(relate);
  const names = [];
  for (let lastUserID = 0; lastUserID !== null; ) {
    const page = await readNames(person, route.replace('ID', person.id), {
      limit: 3,
      lastUserID,
      lastDisplayName: names.at(-1) ?? '',
    });
    names.push(...page.names);
    lastUserID = page.lastUserID;
  }
  expect(names).toEqual(BY_NAME);
});

test('the place in a list is kept when the last person of a page is unfriended, renamed or deleted', async () => {
  const { person, others } = await personWho((one, other) => one.befriend(other));
  const [path, last, rest] = [`/profiles/${person.id}/friends`, others[4], BY_NAME.slice(5)];
  const namesAfter = async () =>
    (await readNames(person, path, { lastUserID: last.id, lastDisplayName: 'Łukasz' })).names;
  await ok(person.relate(last, 'none'));
  expect(await namesAfter()).toEqual(rest);
  await ok(last.put('/me', { firstName: 'Zygmunt' }));
  expect(await namesAfter()).toEqual(rest);
  await ok(last.delete('/me'));
  expect(await namesAfter()).toEqual(rest);
  await refused(
    person.get(`${path}?order=name&lastUserID=${last.id}`),
    400,
    'missing_field',
    'lastDisplayName',
  );
});
