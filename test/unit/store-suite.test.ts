import { describe, expect, test } from 'vitest';
import { testAccountStore } from '../../src/accounts/index.ts';
import { memoryStore } from '../support/memory-store.ts';

describe('a store with no SQL', () => testAccountStore({ test, getStore: () => memoryStore() }));

const changed = (change) => () => {
  const store = memoryStore();
  return { ...store, ...change(store) };
};

const changedInTransactions = (change) =>
  changed(({ transaction }) => ({
    transaction: (work) => transaction((records) => work({ ...records, ...change(records) })),
  }));
const firstOnly = async ({ find }, collection, where) => {
  const [first] = await find(collection, where);
  return first?.id ? { id: first.id } : where;
};

test.each([
  [
    'deletes one record only in a transaction',
    changedInTransactions((records) => ({
      delete: async (collection, where) =>
        records.delete(collection, await firstOnly(records, collection, where)),
    })),
    /in a transaction, delete removes all/,
  ],
  [
    'ignores pages in a transaction',
    changedInTransactions(({ find }) => ({ find: (collection, where) => find(collection, where) })),
    /in a transaction, a page is taken/,
  ],
  [
    'updates one record only',
    changed((store) => ({
      update: async (collection, where, changes) =>
        store.update(collection, await firstOnly(store, collection, where), changes),
    })),
    /update changes every/,
  ],
  [
    'ignores bounds on ids',
    changed(({ find }) => ({
      find: (collection, { id, ...where }, page) =>
        find(collection, id === undefined || id.above || id.below ? where : { id, ...where }, page),
    })),
    /an id takes bounds/,
  ],
  [
    'counts before it deletes',
    changed((store) => ({
      async delete(collection, where) {
        const { length } = await store.find(collection, where);
        await store.delete(collection, where);
        return length;
      },
    })),
    /race outside any transaction/,
  ],
  [
    'reads a user before it locks them',
    changed(({ find, transaction }) => ({
      async transaction(work) {
        const users = await find('users', {});
        const lockUser = async (id) => users.find((user) => user.id === id);
        return transaction((records) => work({ ...records, lockUser }));
      },
    })),
    /lockUser gives the user/,
  ],
  [
    'writes into the record that it is given',
    changed(({ insert }) => ({
      insert: (collection, record) =>
        insert(collection, record).finally(() => Object.assign(record, { _id: 1 })),
    })),
    /comes back exactly/,
  ],
  ['does not roll back', () => memoryStore({ rollsBack: false }), /throws changes nothing/],
  ['lets transactions overlap', () => memoryStore({ takesTurns: false }), /race to delete.*lock one user/],
  [
    'ignores pages',
    changed(({ find }) => ({ find: (collection, where) => find(collection, where) })),
    /a page is taken/,
  ],
  [
    'throws its own error for a duplicate',
    changed(({ insert }) => ({
      insert: (...args) => insert(...args).catch(() => Promise.reject(new Error())),
    })),
    /a unique value is refused/,
  ],
  [
    'adds a field of its own',
    changed(({ find }) => ({
      find: async (...args) => (await find(...args)).map((record) => ({ ...record, _id: 1 })),
    })),
    /comes back exactly/,
  ],
  [
    'always says that it changed something',
    changed(({ update }) => ({ update: async (...args) => (await update(...args)) || 1 })),
    /update changes/,
  ],
])('the suite fails a store that %s', async (_fault, getStore, expected) => {
  const cases = [];
  testAccountStore({ test: (name, run) => cases.push([name, run]), getStore });
  const failed = [];
  for (const [name, run] of cases) await run().catch(() => failed.push(name));
  expect(failed.join()).toMatch(expected);
});
