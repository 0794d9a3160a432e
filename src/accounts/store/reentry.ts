import { AsyncLocalStorage } from 'node:async_hooks';
import type { AccountStore } from './store.ts';

const MESSAGE =
  'The store was used from within one of its own transactions, which could wait for ever. ' +
  'In a hook, read and write through the transaction that it is given, and not through the store or app.accounts.';

interface Scope {
  store: object;
  isOver: boolean;
}

// What the work leaves running keeps its scope, and may use the store once the work is over.
const scopes = new AsyncLocalStorage<Scope[]>();
const openScopes = (): Scope[] => (scopes.getStore() ?? []).filter(({ isOver }) => !isOver);

/** Of any store that refuses re-entry. */
export function isWithinATransaction(): boolean {
  return openScopes().length > 0;
}

/** A transaction may hold the last connection, so work within it that asks for another would never end. */
export function refusingReentry<Native>(store: AccountStore<Native>): AccountStore<Native> {
  const outside = <T>(call: () => Promise<T>): Promise<T> =>
    openScopes().some((scope) => scope.store === store) ? Promise.reject(new Error(MESSAGE)) : call();
  return {
    find: (...args) => outside(() => store.find(...args)),
    insert: (...args) => outside(() => store.insert(...args)),
    update: (...args) => outside(() => store.update(...args)),
    delete: (...args) => outside(() => store.delete(...args)),
    purge: (...args) => outside(() => store.purge(...args)),
    transaction: (work, hints) =>
      outside(() =>
        store.transaction(async (transaction) => {
          const scope = { store, isOver: false };
          try {
            return await scopes.run([...openScopes(), scope], work, transaction);
          } finally {
            scope.isOver = true;
          }
        }, hints),
      ),
  };
}
