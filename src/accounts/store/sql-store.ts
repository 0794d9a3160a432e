import { setImmediate as nextTurn } from 'node:timers/promises';
import type { Database } from '../../database/database.ts';
import type { DatabaseTransaction } from '../../database/transaction.ts';
import { Purger } from './purger.ts';
import type { Collection, Collections } from './records.ts';
import { asLookup, SharedLookups } from './sharing/lookups.ts';
import { SharedInserts } from './sharing/shared-inserts.ts';
import { SharedTransactions } from './sharing/shared-transactions.ts';
import { SqlRecords } from './sql-records.ts';
import type { AccountStore, NewRecord, Page, StoreTransaction, TransactionHints, Where } from './store.ts';

/** The account records, within a transaction that is under way. */
export function storeTransactionOn(
  native: DatabaseTransaction,
  prefix = '',
): StoreTransaction<DatabaseTransaction> {
  return Object.assign(new SqlRecords(native, prefix), { native });
}

/** For rules that ask what their store can keep, when they are called within `storeTransactionOn`. */
export const SQL_STORE_TRAITS = { keepsEndedSessions: true };

export class SqlStore implements AccountStore<DatabaseTransaction> {
  readonly keepsEndedSessions = SQL_STORE_TRAITS.keepsEndedSessions;
  readonly #database: Database;
  readonly #prefix: string;
  readonly #records: SqlRecords;
  readonly #purger: Purger;
  readonly #lookups: SharedLookups;
  readonly #inserts: SharedInserts;
  readonly #shared: SharedTransactions;

  constructor(database: Database, prefix = '') {
    this.#database = database;
    this.#prefix = prefix;
    this.#records = new SqlRecords(database, prefix);
    this.#lookups = new SharedLookups(this.#records);
    this.#inserts = new SharedInserts(database, this.#records);
    this.#shared = new SharedTransactions(database, prefix);
    this.#purger = new Purger({
      findKeys: (...args) => this.#records.findKeys(...args),
      delete: (...args) => this.delete(...args),
    });
  }

  find<C extends Collection>(collection: C, where: Where<C>, page?: Page): Promise<Collections[C][]> {
    const lookup = page ? undefined : asLookup(collection, where);
    return lookup ? this.#lookups.find(collection, lookup) : this.#records.find(collection, where, page);
  }

  async insert<C extends Collection>(collection: C, record: NewRecord<C>): Promise<number> {
    if (collection !== 'challenges')
      return this.#database.retrying(() => this.#records.insert(collection, record));
    await this.#purger.makeRoomForChallenge();
    if (!this.#database.dialect.isEmbedded)
      return this.#inserts.insertChallenge(record as NewRecord<'challenges'>);
    return this.transaction((records) => records.insert(collection, record), { mayShareCommit: true });
  }

  update<C extends Collection>(
    collection: C,
    where: Where<C>,
    changes: Partial<NewRecord<C>>,
  ): Promise<number> {
    return this.#database.retrying(() => this.#records.update(collection, where, changes));
  }

  delete<C extends Collection>(collection: C, where: Where<C>): Promise<number> {
    return this.#database.retrying(() => this.#records.delete(collection, where));
  }

  async transaction<T>(
    work: (transaction: StoreTransaction<DatabaseTransaction>) => Promise<T>,
    { mayShareCommit }: TransactionHints = {},
  ): Promise<T> {
    const shared = mayShareCommit ? await this.#shared.attempt(work) : undefined;
    if (shared) return shared.result;
    return this.#database.transaction((native) => work(storeTransactionOn(native, this.#prefix)));
  }

  purge<C extends Collection>(collection: C, where: Where<C>, signal?: AbortSignal): Promise<number> {
    return this.#purger.purge(collection, where, signal);
  }

  /** Resolves once the calls so far have reached the database, which lets them finish when it is closed. */
  async drain(): Promise<void> {
    // Lookups and inserts begin in the next turn, and work that has dropped out of a batch right after it.
    await nextTurn();
    await this.#shared.idle();
    await nextTurn();
  }
}
