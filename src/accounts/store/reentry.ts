import { AsyncLocalStorage } from 'node:async_hooks';
import type { AccountStore } from './store.ts';

const MESSAGE =
  'The store was used from within one of its own transactions, which could wait for ever. ' +
  'In a hook, read and write through the transaction that it is given, and not through the store or app.accounts.';

/** A transaction may hold the last connection, so work within it that asks for another would never end. */
export function refusingReentry<Native>(store: AccountStore<Native>): AccountStore<Native> {
  // What the work leaves running keeps its scope, and may use the store once the work is over.
  const scopes = new AsyncLocalStorage<{ isOver: boolean }>();
  const outside = <T>(call: () => Promise<T>): Promise<T> =>
    scopes.getStore()?.isOver === false ? Promise.reject(new Error(MESSAGE)) : call();
  return {
    find: (...args) => outside(() => store.find(...args)),
    insert: (...args) => outside(() => store.insert(...args)),
    update: (...args) => outside(() => store.update(...args)),
    delete: (...args) => outside(() => store.delete(...args)),
    purge: (...args) => outside(() => store.purge(...args)),
    transaction: (work, hints) =>
      outside(() =>
        store.transaction(async (transaction) => {
          const scope = { isOver: false };
          try {
            return await scopes.run(scope, work, transaction);
          } finally {
            scope.isOver = true;
          }
        }, hints),
      ),
  };
}
