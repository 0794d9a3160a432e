import { describe, expect, test } from 'vitest';
import { ok, refused } from '../support/caller.ts';
import { startSite, uniqueName } from '../support/site.ts';

const site = await startSite();
const profileSeenBy = async (viewer, { id }) => (await ok(viewer.get(`/profiles/${id}`))).profile;
const relationships = async (one, other) => [
  (await profileSeenBy(one, other)).relationship,
  (await profileSeenBy(other, one)).relationship,
];

describe('PUT /me', () => {
  test('keeps what is absent, clears what is null, and answers with no body', async () => {
    const person = await site.visitor().signUp(uniqueName(), { name: 'Sign-up name' });
    const everything = {
      firstName: 'أمينة',
      lastName: '李 👩‍👩‍👧',
      email: 'a@example.com',
      phoneNumber: '+1 555 0100',
    };
    expect(await person.put('/me', everything)).toMatchObject({ status: 200, text: '' });
    expect(await person.me()).toMatchObject({ ...everything, displayName: 'أمينة 李 👩‍👩‍👧' });

    await ok(person.put('/me', { firstName: null, balance: 9, username: 'other' }));
    await ok(person.put('/me'));
    const unchanged = { balance: 500, username: person.username };
    expect(await person.me()).toMatchObject({
      ...everything,
      ...unchanged,
      firstName: null,
      displayName: '李 👩‍👩‍👧',
    });

    await ok(person.put('/me', { lastName: ' \u200b', email: null }));
    expect(await person.me()).toMatchObject({ lastName: null, email: null, displayName: 'Sign-up name' });
  });

  test.each([
    ['firstName', 'x'.repeat(101)],
    ['firstName', 5],
    ['firstName', 'two\nlines'],
    ['firstName', 'nul\0'],
    ['firstName', 'half \ud83d'],
    ['email', 'nobody'],
    ['phoneNumber', 'call me'],
  ])('refuses the %s %j and changes nothing', async (field, value) => {
    const person = await site.signUp();
    await refused(person.put('/me', { lastName: 'Kept out', [field]: value }), 400, 'invalid_field', field);
    expect((await person.me()).lastName).toBeNull();
  });

  test('takes the longest names', async () => {
    const person = await site.signUp();
    const name = '👨‍👩‍👧‍👦'.repeat(100);
    await ok(person.put('/me', { firstName: name, lastName: name }));
    expect((await person.me()).displayName).toBe(`${name} ${name}`);
  });
});

test('others see neither balance nor contact details', async () => {
  const [person, friend] = await site.signUpMany(2);
  await person.befriend(friend);
  await ok(person.put('/me', { email: 'a@example.com', phoneNumber: '1' }));
  const { id, username } = person;
  const shown = { id, username, firstName: null, lastName: null, displayName: username };
  expect(await profileSeenBy(friend, person)).toEqual({ ...shown, friendsCount: 1, relationship: 'friend' });
  expect(await profileSeenBy(site.visitor(), person)).toEqual({
    ...shown,
    friendsCount: 1,
    relationship: 'unknown',
  });
  expect((await ok(friend.get(`/profiles/${friend.id}/friends`))).friends).toEqual([shown]);
  expect((await ok(friend.get(`/profiles?query=${username}`))).profiles).toEqual([shown]);
  expect(await profileSeenBy(person, person)).toEqual(await person.me());
});

test.each([0, 999_999, Number.MAX_SAFE_INTEGER])('the id %i is nobody', async (id) => {
  const person = await site.signUp();
  await refused(person.get(`/profiles/${id}`), 404, 'user_not_found');
  await refused(person.get(`/profiles/${id}/friends`), 404, 'user_not_found');
  await refused(person.relate({ id }, 'friend'), 404, 'user_not_found');
});

describe('friendship', () => {
  test.each(['lower', 'higher'])('when the %s id asks, only the other can accept', async (who) => {
    const pair = [await site.signUp(), await site.signUp()];
    const [asker, asked] = who === 'lower' ? pair : pair.toReversed();
    for (const _repeat of [1, 2])
      expect((await ok(asker.relate(asked, 'friend'))).profile.friendsCount).toBe(0);
    expect(await relationships(asker, asked)).toEqual(['youRequested', 'theyRequested']);

    const requestIds = async (person, query) =>
      (await ok(person.get(`/me/friend-requests${query}`))).people.map(({ id }) => id);
    expect(await requestIds(asked, '')).toEqual([asker.id]);
    expect(await requestIds(asker, '')).toEqual([]);
    expect(await requestIds(asker, '?direction=outgoing')).toEqual([asked.id]);

    for (const _repeat of [1, 2])
      await ok(asked.post(`/profiles/${asker.id}/friends`, { relationship: 'friend' }));
    expect(await relationships(asker, asked)).toEqual(['friend', 'friend']);
    expect(await requestIds(asked, '')).toEqual([]);
  });

  test('"none" withdraws, declines and unfriends', async () => {
    const [one, other] = await site.signUpMany(2);
    const ask = () => one.relate(other, 'friend');
    for (const [begin, ender, ended] of [
      [ask, one, other],
      [ask, other, one],
      [() => one.befriend(other), other, one],
    ]) {
      await begin();
      await ok(ender.relate(ended, 'none'));
      expect(await relationships(one, other)).toEqual(['none', 'none']);
    }
  });

  test('two people who ask at once become friends', async () => {
    const [one, ...others] = await site.signUpMany(6);
    await Promise.all(
      others.flatMap((other) => [ok(one.relate(other, 'friend')), ok(other.relate(one, 'friend'))]),
    );
    expect((await one.me()).friendsCount).toBe(5);
  });

  test('is not for oneself, and a stored state cannot be asked for', async () => {
    const [one, other] = await site.signUpMany(2);
    await refused(one.relate(one, 'friend'), 400, 'self_relationship', 'userID');
    await refused(one.relate(other, 'user2Requested'), 400, 'invalid_field', 'relationship');
  });

  test('lists come in pages, by id', async () => {
    const people = (await site.signUpMany(6)).sort((a, b) => a.id - b.id);
    const [person] = people.splice(2, 1);
    for (const friend of people) await person.befriend(friend);
    const pages = [];
    for (let last = ''; last !== null; ) {
      const { friends, pagination } = await ok(
        person.get(`/profiles/${person.id}/friends?limit=2&lastUserID=${last}`),
      );
      pages.push(friends.map(({ id }) => id));
      last = pagination.lastUserID;
    }
    const ids = people.map(({ id }) => id);
    expect(pages).toEqual([ids.slice(0, 2), ids.slice(2, 4), ids.slice(4), []]);
  });
});
