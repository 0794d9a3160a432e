// Sign-ins that are waiting share their statements and a commit, and none of them must be able to tell.
import { describe, expect, test } from 'vitest';
import { DuplicateRecordError, openSqlStore } from '../../src/accounts/index.ts';
import { MAX_SESSIONS } from '../../src/accounts/sessions/sessions.ts';
import { add, bytes } from '../../src/accounts/store/behaviour/samples.ts';
import { ok, refused } from '../support/caller.ts';
import { newDatabaseUrl, startSite } from '../support/site.ts';
import { outlineOf } from '../support/statements.ts';

const site = await startSite({ logLevel: 'silent' });
const { store } = site;

const sharing = (work) => store.transaction(work, { mayShareCommit: true });
const outcomesOf = async (works) =>
  (await Promise.allSettled(works.map(sharing))).map(({ value, reason }) => reason?.message ?? value);

const addPeople = (count: number) =>
  store.transaction(async (records) => {
    const people = [];
    while (people.length < count) {
      const user = await add(records, 'users');
      const passkey = await add(records, 'passkeys', user.id);
      people.push({ user, passkey, challenge: await add(records, 'challenges') });
    }
    return people;
  });

/** The calls that a sign-in makes. It gives the counter that it has stored. */
const signingIn =
  ({ user, passkey, challenge: { lookupHash } }, more = async (_records) => {}) =>
  async (records) => {
    await records.lockUser(user.id);
    const [{ counter }] = await records.find('passkeys', { id: passkey.id });
    if ((await records.delete('challenges', { lookupHash })) === 0) throw new Error('spent');
    await records.update('passkeys', { id: passkey.id }, { counter: counter + user.id });
    await records.find('sessions', { userId: user.id }, { skip: MAX_SESSIONS - 1, limit: 1 });
    await add(records, 'sessions', user.id, { passkeyId: passkey.id });
    await more(records);
    return (counter + user.id - passkey.counter) / user.id;
  };

/** For each person: how often their counter has risen, their sign-ins, and their open challenges. */
const tracesOf = (people) =>
  Promise.all(
    people.map(async ({ user, passkey, challenge: { lookupHash } }) => [
      ((await store.find('passkeys', { id: passkey.id }))[0].counter - passkey.counter) / user.id,
      (await store.find('sessions', { userId: user.id })).length,
      (await store.find('challenges', { lookupHash })).length,
    ]),
  );
const SIGNED_IN = [1, 1, 0];
const UNTOUCHED = [0, 0, 1];

test('a crowd takes the statements of one', async () => {
  const people = await addPeople(8);
  const statements = await outlineOf(() => Promise.all(people.map((person) => sharing(signingIn(person)))));
  // MySQL asks how far apart new ids are.
  expect(statements.filter((statement) => statement !== 'select ids')).toEqual([
    'delete challenges',
    'insert sessions',
    'select passkeys',
    'select sessions',
    'select users',
    'update passkeys',
  ]);
  expect(await tracesOf(people)).toEqual(people.map(() => SIGNED_IN));
});

test('each gets its own id, and its own page', async () => {
  const people = await addPeople(3);
  await add(store, 'sessions', people[1].user.id);
  const outcomes = await outcomesOf(
    people.map(({ user }, place) => async (records) => {
      await records.lockUser(user.id);
      const session = await add(records, 'sessions', user.id, place === 0 ? { shared: true } : {});
      return { session, second: await records.find('sessions', { userId: user.id }, { skip: 1, limit: 1 }) };
    }),
  );
  for (const { session } of outcomes)
    expect(await store.find('sessions', { id: session.id })).toEqual([session]);
  expect(outcomes.map(({ second }) => second)).toEqual([[], [outcomes[1].session], []]);
});

test('work that throws after it has written leaves nothing, and fails nobody else', async () => {
  const [first, failing, last] = await addPeople(3);
  const works = [
    signingIn(first),
    signingIn(failing, () => Promise.reject(new Error('no'))),
    signingIn(last),
  ];
  expect(await outcomesOf(works)).toEqual([1, 'no', 1]);
  expect(await tracesOf([first, failing, last])).toEqual([SIGNED_IN, UNTOUCHED, SIGNED_IN]);
});

test('a duplicate fails only the work that brings it', async () => {
  const taken = await add(store, 'challenges');
  const fresh = add(store, 'challenges');
  await expect(store.insert('challenges', taken)).rejects.toThrow(DuplicateRecordError);
  expect(await store.find('challenges', { lookupHash: (await fresh).lookupHash })).toEqual([await fresh]);
});

test('two who answer one challenge spend it once', async () => {
  const [first, rival, other] = await addPeople(3);
  const works = [first, { ...rival, challenge: first.challenge }, other].map((person) => signingIn(person));
  expect(await outcomesOf(works)).toEqual([1, 'spent', 1]);
  expect(await tracesOf([first, rival, other])).toEqual([SIGNED_IN, UNTOUCHED, SIGNED_IN]);
});

test('two sign-ins of one user take turns', async () => {
  const [person] = await addPeople(1);
  const again = { ...person, challenge: await add(store, 'challenges') };
  expect(await outcomesOf([signingIn(person), signingIn(again)])).toEqual([1, 2]);
});

test('work that changes more than its lock covers is committed once, even if it hides the error', async () => {
  const [wide, other] = await addPeople(2);
  const endAll = (records) => records.delete('sessions', { userId: wide.user.id }).catch(() => {});
  expect(await outcomesOf([signingIn(wide, endAll), signingIn(other)])).toEqual([1, 1]);
  expect(await tracesOf([wide, other])).toEqual([[1, 0, 0], SIGNED_IN]);
});

test('lookups that come together share a statement, and each gets its own record', async () => {
  const [{ passkey: first }, { user }] = await addPeople(2);
  const second = await add(store, 'passkeys', user.id, { credentialId: bytes(16) });
  const ids = [second.credentialId, bytes(16), first.credentialId, `${second.credentialId}==`];
  const statements = await outlineOf(async () => {
    const found = await Promise.all(ids.map((credentialId) => store.find('passkeys', { credentialId })));
    expect(found).toEqual([[second], [], [first], [second]]);
  });
  expect(statements).toEqual(['select passkeys']);
});

test('a key that is longer than any stored one shares no statement, which many such could overfill', async () => {
  const [{ passkey }] = await addPeople(1);
  const statementsWith = (credentialId: string) =>
    outlineOf(() =>
      Promise.all(
        [passkey.credentialId, credentialId].map((id) => store.find('passkeys', { credentialId: id })),
      ),
    );
  expect(await statementsWith(bytes(1023))).toEqual(['select passkeys']);
  expect(await statementsWith(bytes(1024))).toEqual(['select passkeys', 'select passkeys']);
});

test('a challenge that the database refuses fails no other', async () => {
  const outcomes = await Promise.allSettled([
    add(store, 'challenges'),
    add(store, 'challenges', undefined, { ceremony: null }),
    add(store, 'challenges'),
  ]);
  expect(outcomes.map(({ status }) => status)).toEqual(['fulfilled', 'rejected', 'fulfilled']);
});

test('closing a store lets the calls that are waiting finish', async () => {
  const own = await openSqlStore(await newDatabaseUrl());
  const calls = [add(own, 'challenges'), own.find('users', { id: 1 })];
  await Promise.all([...calls, own.close()]);
  expect(await calls[1]).toEqual([]);
});

describe.skipIf(site.kind === 'sqlite')('a held row', () => {
  const whileHolding = (table, column, value, meanwhile) =>
    site.database.untimedQueries.transaction().execute(async (queries) => {
      await queries.selectFrom(table).select(column).where(column, '=', value).forUpdate().execute();
      return meanwhile(queries);
    });

  test.each([
    ['users', 'id', ({ user }) => user.id],
    ['sessions', 'id', ({ session }) => session.id],
    ['challenges', 'lookup_hash', ({ challenge }) => Buffer.from(challenge.lookupHash, 'base64url')],
  ])('of %s holds up only the work that needs it', async (table, column, keyOf) => {
    const [held, ...others] = await addPeople(3);
    const session = await add(store, 'sessions', held.user.id);
    const replace = (records) => records.delete('sessions', { id: session.id });
    const { waiting } = await whileHolding(table, column, keyOf({ ...held, session }), async () => {
      const waiting = sharing(signingIn(held, replace));
      expect(await outcomesOf(others.map((person) => signingIn(person)))).toEqual([1, 1]);
      return { waiting };
    });
    expect(await waiting).toBe(1);
    expect(await tracesOf([held, ...others])).toEqual([SIGNED_IN, SIGNED_IN, SIGNED_IN]);
  });

  test("of someone else's challenge does not make a crowd fall apart, even in a small table", async () => {
    await site.queries.deleteFrom('challenges').execute();
    const [held, ...others] = await addPeople(24);
    const key = Buffer.from(held.challenge.lookupHash, 'base64url');
    const statements = await whileHolding('challenges', 'lookup_hash', key, () =>
      outlineOf(() => outcomesOf(others.map((person) => signingIn(person)))),
    );
    expect(statements.filter((statement) => statement.startsWith('delete'))).toEqual(['delete challenges']);
  });

  test.each([
    [
      'account_suspended',
      (queries, id) => queries.updateTable('users').set({ suspended_at: 1 }).where('id', '=', id),
    ],
    ['unknown_credential', (queries, id) => queries.deleteFrom('passkeys').where('user_id', '=', id)],
  ])('lets others sign in, and its user then learns of %s', async (code, change) => {
    const [held, other] = await site.signUpMany(2);
    await ok(held.post('/logout'));
    const { answer } = await whileHolding('users', 'id', held.id, async (queries) => {
      const answer = held.finish(held.device.authenticate(await held.signInOptions()));
      await ok(site.elsewhere(other).signIn());
      await change(queries, held.id).execute();
      return { answer };
    });
    await refused(answer, 401, code);
  });
});
