import { describe, expect, test } from 'vitest';
import { testAccountStore } from '../../src/accounts/index.ts';
import { memoryStore } from '../support/memory-store.ts';

describe('a store with no SQL', () => testAccountStore({ test, getStore: () => memoryStore() }));

const changed = (change) => () => {
  const store = memoryStore();
  return { ...store, ...change(store) };
};

test.each([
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
