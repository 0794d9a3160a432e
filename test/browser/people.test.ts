import { expect, test } from 'vitest';
import { withOther } from '../support/browser.ts';
import { startBuiltServer } from '../support/built-server.ts';
import { ok } from '../support/caller.ts';

const server = await startBuiltServer();

async function signUpAs(username, firstName) {
  const person = await server.signUp(username);
  await ok(person.put('/me', { firstName }));
  return person;
}

const relate = (phone, { id }, relationship) =>
  phone.page.request.post(`/profiles/${id}`, { data: { relationship } });
const relationshipOf = async (other, { id }) => (await ok(other.get(`/profiles/${id}`))).profile.relationship;
const namesIn = async (phone, list) =>
  (await phone.page.getByRole('list', { name: list }).locator('.identity').allInnerTexts()).map(
    (text) => text.split('\n')[0],
  );

test('friends come by name, and every match of a search can be reached, also in the split', async () => {
  const { phone, me } = await withOther(server, 'seeker');
  const names = ['Émile', ...Array.from({ length: 25 }, (_, n) => `Kai ${n + 10}`), 'Łukasz', 'mia'].map(
    (first) => `${first} Sørlie`,
  );
  for (const [n, name] of names.toReversed().entries()) {
    const friend = await signUpAs(`crowd${n}`, name);
    await ok(friend.relate(me, 'friend'));
    await relate(phone, friend, 'friend');
  }
  for (const [path, list] of [
    [`/app/people/${me.id}/friends`, 'Friends'],
    ['/app/search?to=pay', 'People'],
  ]) {
    await phone.page.goto(path);
    await phone.item('Kai 33').scrollIntoViewIfNeeded();
    await expect.poll(() => namesIn(phone, list)).toEqual(names);
  }

  await phone.page.getByLabel('Search by name or username').fill('sorlei');
  await phone.sees('There are more matches');
  expect(await namesIn(phone, 'People')).toHaveLength(25);
  await phone.press('Show more');
  await expect.poll(async () => (await namesIn(phone, 'People')).sort()).toEqual(names.toSorted());
  expect(await phone.page.getByText('There are more matches').count()).toBe(0);

  await phone.page.goto('/app/split');
  await expect.poll(() => namesIn(phone, 'People to add')).toEqual(names.slice(0, 6));
  await phone.press('Show more');
  await expect.poll(() => namesIn(phone, 'People to add')).toEqual(names.slice(0, 25));
  await phone.press('Show more');
  await expect.poll(() => namesIn(phone, 'People to add')).toEqual(names);
  expect(phone.errors).toEqual([]);
});

test('a button on a page that is out of date does nothing else than it says', async () => {
  const { phone, me, other } = await withOther(server, 'stale');
  await phone.muteNews();
  await ok(other.relate(me, 'friend'));
  await phone.page.goto('/app/requests');
  await phone.sees('Accept friend');
  await ok(other.relate(me, 'none'));
  await phone.press('Accept friend');
  await phone.sees('No friend requests');
  await phone.sees('That friend request is gone.');
  expect(await relationshipOf(other, me)).toBe('none');

  await phone.page.goto(`/app/people/${other.id}`);
  await phone.press('Add friend');
  await phone.sees('Friend request sent');
  await ok(other.relate(me, 'friend'));
  await phone.press('Withdraw friend request');
  await phone.sees('You are friends now.');
  expect(await relationshipOf(other, me)).toBe('friend');
});

test('recent contacts can all be paid, and namesakes among them can be told apart', async () => {
  const { phone, me } = await withOther(server, 'popular');
  const usernames = ['alexandra.smith.1', 'alexandra.smith.2', 'blocker', 'blocked', 'leaver'];
  const people = await Promise.all(usernames.map((username) => signUpAs(username, 'Deleted user')));
  for (const person of people) await ok(person.pay(me, 1));
  const [, , blocker, blocked, leaver] = people;
  await ok(blocker.relate(me, 'blocked'));
  await relate(phone, blocked, 'blocked');
  await ok(leaver.delete('/me'));

  await phone.page.reload();
  const shown = phone.page.getByRole('navigation', { name: 'Recent contacts' }).locator('.username');
  await expect.poll(() => shown.allInnerTexts()).toEqual(['@alexandra.smith.2', '@alexandra.smith.1']);
  for (const username of await shown.all()) {
    const [own, link] = [
      await username.boundingBox(),
      await username.locator('xpath=ancestor::a').boundingBox(),
    ];
    expect(own.width).toSatisfy((width) => width > 80 && width <= link.width);
  }
  await phone.follow('Pay');
  await expect.poll(() => namesIn(phone, 'People')).toEqual(['Deleted user', 'Deleted user']);
});
