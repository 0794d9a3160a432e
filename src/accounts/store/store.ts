import type { Collection, Collections, UserRecord } from './records.ts';

/**
 * An exact value, an exclusive bound on a number, or a list that is never empty. A `null` field matches none of them.
 */
export type Condition<Value> = Value | { above: number } | { below: number } | { oneOf: readonly Value[] };

/** A filter. A record matches if it meets all of the conditions. */
export type Where<C extends Collection> = {
  [Field in keyof Collections[C]]?: Condition<Extract<Collections[C][Field], string | number>>;
};

export type NewRecord<C extends Collection> = Omit<Collections[C], 'id'>;

export interface Page {
  limit: number;
  skip?: number;
  /** Sorts by descending id. */
  newestFirst?: boolean;
}

/** Each call is atomic, and a write resolves only once it is durable or is part of a transaction. */
export interface Records {
  /** Resolves to the matching records, by ascending id if the collection has ids. */
  find<C extends Collection>(collection: C, where: Where<C>, page?: Page): Promise<Collections[C][]>;
  /**
   * Resolves to the new record's id, or to 0 if the collection has no ids. Ids start above 0, rise, and are never
   * reused.
   *
   * @throws {DuplicateRecordError} If the key or a unique field is taken. The transaction is then rolled back.
   */
  insert<C extends Collection>(collection: C, record: NewRecord<C>): Promise<number>;
  /**
   * Resolves to the number of records that matched. Concurrent updates must behave as if they ran one after the other.
   */
  update<C extends Collection>(
    collection: C,
    where: Where<C>,
    changes: Partial<NewRecord<C>>,
  ): Promise<number>;
  /**
   * Resolves to the number of records deleted. If concurrent calls match the same record, only one of them counts it.
   */
  delete<C extends Collection>(collection: C, where: Where<C>): Promise<number>;
}

export interface StoreTransaction<Native = unknown> extends Records {
  /** Reads and locks a user. No other transaction that locks the same user can commit until this one has ended. */
  lockUser(id: number): Promise<UserRecord | undefined>;
  /** The database's own handle on this transaction. Hooks get it, so that an app's data commits with the account. */
  native: Native;
}

/** Hints for making a transaction cheaper. A store may ignore them. */
export interface TransactionHints {
  /**
   * The work is brief and calls no hook. The store may commit it together with other such work, and run it again if
   * that shared commit fails. Pieces that lock the same user must still take turns.
   */
  mayShareCommit?: boolean;
}

/** All that the accounts need of a database. `testAccountStore` checks an implementation. */
export interface AccountStore<Native = unknown> extends Records {
  /**
   * Set this if the store has the collection `endedSessions`. Without it, that collection is never touched, and people are
   * not told why they were signed out.
   */
  readonly keepsEndedSessions?: boolean;
  /** Runs `work` atomically, and resolves after the commit. The store may run `work` again after a conflict. */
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
