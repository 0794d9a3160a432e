import type { Database } from '../../database/database.ts';
import type { DatabaseTransaction } from '../../database/transaction.ts';
import { Purger } from './purger.ts';
import type { Collection, Collections } from './records.ts';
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

  constructor(database: Database, prefix = '') {
    this.#database = database;
    this.#prefix = prefix;
    this.#records = new SqlRecords(database, prefix);
    this.#purger = new Purger({
      findKeys: (...args) => this.#records.findKeys(...args),
      delete: (...args) => this.delete(...args),
    });
  }

  find<C extends Collection>(collection: C, where: Where<C>, page?: Page): Promise<Collections[C][]> {
    return this.#records.find(collection, where, page);
  }

  async insert<C extends Collection>(collection: C, record: NewRecord<C>): Promise<number> {
    if (collection === 'challenges') await this.#purger.makeRoomForChallenge();
    if (this.#database.dialect.isEmbedded)
      return this.transaction((records) => records.insert(collection, record), { mayShareCommit: true });
    return this.#database.retrying(() => this.#records.insert(collection, record));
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

  transaction<T>(
    work: (transaction: StoreTransaction<DatabaseTransaction>) => Promise<T>,
    { mayShareCommit }: TransactionHints = {},
  ): Promise<T> {
    const onRecords = (native: DatabaseTransaction): Promise<T> =>
      work(storeTransactionOn(native, this.#prefix));
    return mayShareCommit ? this.#database.sharingACommit(onRecords) : this.#database.transaction(onRecords);
  }

  purge<C extends Collection>(collection: C, where: Where<C>, signal?: AbortSignal): Promise<number> {
    return this.#purger.purge(collection, where, signal);
  }
}
