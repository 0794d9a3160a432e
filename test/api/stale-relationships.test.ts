import { expect, test } from 'vitest';
import { ok, refused } from '../support/caller.ts';
import { startSite } from '../support/site.ts';

const site = await startSite();

const WAYS_TO = {
  none: async () => {},
  friend: (me, other) => me.befriend(other),
  youRequested: (me, other) => ok(me.relate(other, 'friend')),
  theyRequested: (me, other) => ok(other.relate(me, 'friend')),
  blocked: (me, other) => ok(me.relate(other, 'blocked')),
};

async function twoWhoAre(relationship) {
  const [me, other] = await site.signUpMany(2);
  await WAYS_TO[relationship](me, other);
  return {
    me,
    other,
    wish: (relationship, expected) => me.post(`/profiles/${other.id}`, { relationship, expected }),
    read: async () => (await ok(me.get(`/profiles/${other.id}`))).profile.relationship,
  };
}

test.each([
  ['Accept', 'friend', 'theyRequested', 'none', 'That friend request is gone.'],
  ['Decline', 'none', 'theyRequested', 'friend', 'You are friends now.'],
  ['Decline', 'none', 'theyRequested', 'blocked', 'You have blocked them.'],
  ['Withdraw', 'none', 'youRequested', 'friend', 'You are friends now.'],
  ['Withdraw', 'none', 'youRequested', 'theyRequested', 'They have asked'],
  ['Unblock', 'none', 'blocked', 'friend', 'already been lifted'],
  ['Remove', 'none', 'friend', 'blocked', 'already ended'],
  ['Block', 'blocked', 'none', 'friend', 'You are friends now.'],
])('%s (%s, shown %s) changes nothing when it is %s by now', async (_button, wished, shown, now, words) => {
  const { wish, read } = await twoWhoAre(now);
  const { status, body } = await wish(wished, shown);
  expect([status, body.code, await read()]).toEqual([409, 'relationship_changed', now]);
  expect(body.error).toContain(words);
});

test.each([
  ['friend', 'theyRequested', 'friend'],
  ['friend', 'none', 'youRequested'],
  ['none', 'youRequested', 'none'],
  ['none', 'blocked', 'none'],
  ['blocked', 'friend', 'blocked'],
])('%s, when it is %s as expected, gives %s and may be sent again', async (wished, shown, result) => {
  const { wish } = await twoWhoAre(shown);
  for (const _try of [1, 2]) expect((await ok(wish(wished, shown))).profile.relationship).toBe(result);
});

test('someone who has been blocked meanwhile is told only that there is no such person', async () => {
  const { me, other, wish } = await twoWhoAre('theyRequested');
  await ok(other.relate(me, 'blocked'));
  await refused(wish('friend', 'theyRequested'), 404, 'user_not_found');
});
