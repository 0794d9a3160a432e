import type { Collection, Collections, UserRecord } from './records.ts';

/** An exact value, an exclusive bound on a number, or a list that is never empty. `null` meets none of them. */
export type Condition<Value> = Value | { above: number } | { below: number } | { oneOf: readonly Value[] };

/** All of its conditions must hold. */
export type Where<C extends Collection> = {
  [Field in keyof Collections[C]]?: Condition<Extract<Collections[C][Field], string | number>>;
};

export type NewRecord<C extends Collection> = Omit<Collections[C], 'id'>;

export interface Page {
  limit: number;
  skip?: number;
  /** By falling id. */
  newestFirst?: boolean;
}

/** Each call is atomic, and a write resolves only once it is durable or is part of a transaction. */
export interface Records {
  /** By rising id, where there is one. */
  find<C extends Collection>(collection: C, where: Where<C>, page?: Page): Promise<Collections[C][]>;
  /**
   * Gives the new id, or 0 where there is none. Ids start above 0, rise, and are never used twice.
   *
   * @throws {DuplicateRecordError} If the key or a unique field is taken. The plugin then gives up its transaction.
   */
  insert<C extends Collection>(collection: C, record: NewRecord<C>): Promise<number>;
  /** Gives how many records matched. Racing callers are judged one after the other. */
  update<C extends Collection>(
    collection: C,
    where: Where<C>,
    changes: Partial<NewRecord<C>>,
  ): Promise<number>;
  /** Gives how many records were deleted. Of racing callers, only one counts a record. */
  delete<C extends Collection>(collection: C, where: Where<C>): Promise<number>;
}

export interface StoreTransaction<Native = unknown> extends Records {
  /** Reads a user, and keeps every other transaction that locks them from committing before this one ends. */
  lockUser(id: number): Promise<UserRecord | undefined>;
  /** The database's own handle on this transaction. Hooks get it, so that an app's data commits with the account. */
  native: Native;
}

/** A store may ignore these. */
export interface TransactionHints {
  /** The work is brief and calls no hook, so it can share its commit with other such work, and run again if that fails. */
  mayShareCommit?: boolean;
}

/** All that the plugin needs of a database. `testAccountStore` checks an implementation. */
export interface AccountStore<Native = unknown> extends Records {
  /** All or nothing. It resolves after the commit, and may run `work` again if it loses a race. */
  transaction<T>(
    work: (transaction: StoreTransaction<Native>) => Promise<T>,
    hints?: TransactionHints,
  ): Promise<T>;
  /** As `delete`, for any number of records. It need not be atomic, and may stop early once `signal` is aborted. */
  purge<C extends Collection>(collection: C, where: Where<C>, signal?: AbortSignal): Promise<number>;
}

export class DuplicateRecordError extends Error {
  override readonly name = 'DuplicateRecordError';
}
