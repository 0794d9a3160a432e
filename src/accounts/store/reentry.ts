import { AsyncLocalStorage } from 'node:async_hooks';
import type { AccountStore } from './store.ts';

const MESSAGE =
  'The store was used from within one of its own transactions, which could wait for ever. ' +
  'In a hook, read and write through the transaction that it is given, and not through the store or app.accounts.';

interface Scope {
  store: object;
  isOver: boolean;
}

// Async work that a transaction starts but does not await inherits its scope. `isOver` lets such work use the store
// once the transaction's callback has finished.
const scopes = new AsyncLocalStorage<Scope[]>();
const openScopes = (): Scope[] => (scopes.getStore() ?? []).filter(({ isOver }) => !isOver);

/** Whether the caller is inside a transaction of any store that `guardAgainstReentry` wraps. */
export function isWithinATransaction(): boolean {
  return openScopes().length > 0;
}

/**
 * Wraps a store so that it rejects calls made from inside one of its own transactions. That transaction may hold the
 * pool's last connection, and a call that needs another would then deadlock.
 */
export function guardAgainstReentry<Native>(store: AccountStore<Native>): AccountStore<Native> {
  const outside = <T>(call: () => Promise<T>): Promise<T> =>
    openScopes().some((scope) => scope.store === store) ? Promise.reject(new Error(MESSAGE)) : call();
  return {
    keepsEndedSessions: store.keepsEndedSessions,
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
