import assert from 'node:assert/strict';
import { COLLECTIONS, type Collection } from '../records.ts';
import { type AccountStore, DuplicateRecordError, type Page, type Records, type Where } from '../store.ts';
import { add, bytes, sample } from './samples.ts';

export type Cases<Subject = AccountStore> = Record<string, (store: Subject) => Promise<void>>;

const REQUIRED = (Object.keys(COLLECTIONS) as Collection[]).filter((name) => name !== 'endedSessions');

const fieldOf = (record: object, field: string) => ({ [field]: (record as Record<string, unknown>)[field] });

/** A user with recovery codes that expire at these times. */
async function userWithCodes(store: Records, times: (number | null)[]) {
  const { id: userId } = await add(store, 'users');
  for (const expiresAt of times) await add(store, 'recoveryCodes', userId, { expiresAt });
  const timesOf = async (where: Where<'recoveryCodes'> = {}, page?: Page) =>
    (await store.find('recoveryCodes', { userId, ...where }, page)).map(({ expiresAt }) => expiresAt);
  return { userId, timesOf };
}

/** These run both on the store and within a transaction. */
export const RECORD_CASES: Cases<Records> = {
  async 'a record of each collection comes back exactly as it was given'(store) {
    const { id: userId } = await add(store, 'users');
    for (const collection of REQUIRED) {
      const { key, unique } = COLLECTIONS[collection];
      const record = await add(store, collection, userId);
      assert.equal('id' in record, key === 'id', `insert gives an id for ${collection} only if it has one`);
      for (const field of [key, ...unique])
        assert.deepEqual(await store.find(collection, fieldOf(record, field)), [record]);
    }
  },

  async 'credential ids that differ only in letter case, or only at their end, are kept apart'(store) {
    const { id: userId } = await add(store, 'users');
    const start = bytes(1020);
    const ids = [`${start}abcd`, `${start}ABCD`, `${start}abce`, start];
    for (const credentialId of ids) await add(store, 'passkeys', userId, { credentialId });
    for (const credentialId of ids)
      assert.deepEqual(
        (await store.find('passkeys', { credentialId })).map((found) => found.credentialId),
        [credentialId],
      );
  },

  async 'ids rise, and that of a deleted record is not used again'(store) {
    const { id: userId } = await add(store, 'users');
    const first = await add(store, 'sessions', userId);
    await store.delete('sessions', { id: first.id });
    const second = await add(store, 'sessions', userId);
    assert.ok(
      Number.isSafeInteger(first.id) && first.id > 0 && second.id > first.id,
      `${first.id}, then ${second.id}`,
    );
  },

  async 'all conditions must hold, bounds are exclusive, and null meets none'(store) {
    const { timesOf } = await userWithCodes(store, [30, null, 10, 200]);
    await userWithCodes(store, [30]);
    assert.deepEqual(await timesOf(), [30, null, 10, 200]);
    assert.deepEqual(await timesOf({ expiresAt: 30 }), [30]);
    assert.deepEqual(await timesOf({ expiresAt: { above: 10 } }), [30, 200]);
    assert.deepEqual(await timesOf({ expiresAt: { above: -1 } }), [30, 10, 200]);
    assert.deepEqual(await timesOf({ expiresAt: { below: 30 } }), [10]);
    assert.deepEqual(await timesOf({ expiresAt: { oneOf: [200, 10, 7] } }), [10, 200]);
    assert.deepEqual(await timesOf({ id: Number.MAX_SAFE_INTEGER }), []);
  },

  async 'a page is taken by id, from either end'(store) {
    const { timesOf } = await userWithCodes(store, [5, 3, 4, 1, 2]);
    assert.deepEqual(await timesOf({}, { limit: 2 }), [5, 3]);
    assert.deepEqual(await timesOf({}, { limit: 2, newestFirst: true }), [2, 1]);
    assert.deepEqual(await timesOf({}, { limit: 9, skip: 3, newestFirst: true }), [3, 5]);
    assert.deepEqual(await timesOf({}, { limit: 1, skip: 5 }), []);
  },

  async 'update changes the given fields of the matching records, and counts those'(store) {
    const [{ id }, bystander] = [await add(store, 'users'), await add(store, 'users')];
    const passkey = await add(store, 'passkeys', id);
    const other = await add(store, 'passkeys', bystander.id);
    const changes = { name: null, backedUp: true, counter: 0 };
    assert.equal(await store.update('passkeys', { userId: id }, changes), 1);
    assert.equal(await store.update('passkeys', { userId: id, counter: 1 }, { counter: 2 }), 0);
    assert.deepEqual(await store.find('passkeys', { id: { oneOf: [passkey.id, other.id] } }), [
      { ...passkey, ...changes },
      other,
    ]);
  },

  async 'update changes every matching record, and counts one that it leaves as it was'(store) {
    const { userId, timesOf } = await userWithCodes(store, [1, 2, 3, 9]);
    assert.equal(
      await store.update('recoveryCodes', { userId, expiresAt: { below: 4 } }, { expiresAt: 2 }),
      3,
    );
    assert.deepEqual(await timesOf(), [2, 2, 2, 9]);
  },

  async 'an id takes bounds like any other number'(store) {
    const { userId, timesOf } = await userWithCodes(store, [1, 2, 3, 4]);
    const id = Number((await store.find('recoveryCodes', { userId, expiresAt: 3 }))[0]?.id);
    assert.deepEqual(await timesOf({ id: { above: id } }), [4]);
    assert.deepEqual(await timesOf({ id: { below: id } }), [1, 2]);
    assert.equal(await store.delete('recoveryCodes', { userId, id: { below: id } }), 2);
  },

  'delete removes all matching records and no other, and counts them': (store) =>
    checkRemoval(store, (where) => store.delete('recoveryCodes', where)),
};

/** These run only on the store itself, not within a transaction. */
export const STORE_CASES: Cases = {
  async 'a unique value is refused with DuplicateRecordError, and nothing is overwritten'(store) {
    const { id: userId } = await add(store, 'users');
    for (const collection of REQUIRED) {
      const { key, unique } = COLLECTIONS[collection];
      for (const field of key === 'id' ? unique : [key, ...unique]) {
        const first = await add(store, collection, userId);
        const second = { ...sample(collection, userId), ...fieldOf(first, field) };
        await assert.rejects(
          store.insert(collection, second),
          DuplicateRecordError,
          `${collection}.${field} is unique`,
        );
        assert.deepEqual(await store.find(collection, fieldOf(first, field)), [first]);
      }
    }
  },

  async 'a store that says that it keeps ended sign-ins finds them by their token'(store) {
    if (!store.keepsEndedSessions) return;
    const ended = await store.transaction((transaction) => add(transaction, 'endedSessions'));
    await add(store, 'endedSessions');
    assert.deepEqual(await store.find('endedSessions', { tokenHash: ended.tokenHash }), [ended]);
  },

  'purge removes all matching records and no other, and counts them': (store) =>
    checkRemoval(store, (where) => store.purge('recoveryCodes', where)),

  async 'purge also works where there is no id'(store) {
    const [old, fresh] = [
      await add(store, 'challenges', 0, { expiresAt: 1 }),
      await add(store, 'challenges'),
    ];
    await store.purge('challenges', { expiresAt: { below: 2 } });
    assert.deepEqual(
      await store.find('challenges', { lookupHash: { oneOf: [old.lookupHash, fresh.lookupHash] } }),
      [fresh],
    );
  },
};

async function checkRemoval(
  store: Records,
  remove: (where: Where<'recoveryCodes'>) => Promise<number>,
): Promise<void> {
  const { userId, timesOf } = await userWithCodes(store, [1, 2, null, 3]);
  const bystander = await userWithCodes(store, [1]);
  assert.equal(await remove({ userId, expiresAt: { below: 3 } }), 2);
  assert.equal(await remove({ userId, expiresAt: 1 }), 0);
  assert.deepEqual(await timesOf(), [null, 3]);
  assert.deepEqual(await bystander.timesOf(), [1]);
}
