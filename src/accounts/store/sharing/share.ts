import { byId } from '../../../base/lists.ts';
import type { DatabaseTransaction } from '../../../database/transaction.ts';
import type { Collection, Collections, PasskeyRecord, UserRecord } from '../records.ts';
import type { SqlRecords } from '../sql-records.ts';
import type { NewRecord, Page, StoreTransaction, Where } from '../store.ts';
import type { Lockstep } from './lockstep.ts';
import { asLookup, exactValueIn, findEach } from './lookups.ts';

/** What the shares of one database transaction have in common. */
export interface Common {
  native: DatabaseTransaction;
  records: SqlRecords;
  lockstep: Lockstep;
  /** The users whom a share has asked to lock. */
  claimed: Set<number>;
  /** Deletes go one by one, so that each has a count of its own. */
  countsEachDelete: boolean;
}

/** One statement was to delete several records and missed some, so nobody can tell whose they were. */
export class UnclearCount extends Error {}

const fieldsOf = (record: object): string[] =>
  Object.keys(record).filter((field) => record[field as keyof object] !== undefined);

/**
 * One piece of work's share of a database transaction. Its calls are merged with the same calls of the other shares.
 *
 * Whatever it waited for, all would wait for. So it takes only a user who is free, and changes only records that this
 * lock covers. If the work needs more, the call throws, and the work must run again in a transaction of its own.
 */
export class Share implements StoreTransaction<DatabaseTransaction> {
  mustGoAlone = false;
  mayHaveWritten = false;
  readonly #common: Common;
  /** The records that exist for sure, and that nobody else can change: as `users 7`. */
  readonly #own = new Set<string>();

  constructor(common: Common) {
    this.#common = common;
  }

  get native(): DatabaseTransaction {
    this.mayHaveWritten = true;
    return this.#common.native;
  }

  async lockUser(id: number): Promise<UserRecord> {
    const { records, lockstep, claimed } = this.#common;
    if (claimed.has(id) && !this.#own.has(`users ${id}`)) this.#leave();
    claimed.add(id);
    const user = await lockstep.ask('lock', id, async (ids) => {
      const locked = byId(await records.lockFreeUsers(ids));
      return ids.map((each) => locked.get(each));
    });
    if (!user) this.#leave();
    this.#own.add(`users ${id}`);
    return user;
  }

  async find<C extends Collection>(collection: C, where: Where<C>, page?: Page): Promise<Collections[C][]> {
    const { records, lockstep } = this.#common;
    if (page)
      return (await this.#endsBefore(collection, where, page)) ? [] : records.find(collection, where, page);
    const lookup = asLookup(collection, where);
    if (!lookup) return records.find(collection, where);
    const { kind, field, key } = lookup;
    const found = await lockstep.ask(kind, key, (keys) => findEach(records, collection, field, keys));
    if (collection === 'passkeys')
      for (const { id, userId } of found as PasskeyRecord[])
        if (this.#own.has(`users ${userId}`)) this.#own.add(`passkeys ${id}`);
    return found;
  }

  async insert<C extends Collection>(collection: C, record: NewRecord<C>): Promise<number> {
    const { records, lockstep } = this.#common;
    this.mayHaveWritten = true;
    const id = await lockstep.ask(`insert ${collection} ${fieldsOf(record)}`, record, (all) =>
      records.insertEach(collection, all),
    );
    this.#own.add(`${collection} ${id}`);
    return id;
  }

  async update<C extends Collection>(
    collection: C,
    where: Where<C>,
    changes: Partial<NewRecord<C>>,
  ): Promise<number> {
    const { records, lockstep } = this.#common;
    const exact = exactValueIn(where);
    if (exact?.field !== 'id' || !this.#own.has(`${collection} ${exact.key}`)) this.#leave();
    this.mayHaveWritten = true;
    const change = { ...(changes as Partial<Collections[C]>), id: Number(exact.key) };
    return lockstep.ask(`update ${collection} ${fieldsOf(changes)}`, change, async (all) => {
      await records.updateMany(collection, all);
      return all.map(() => 1);
    });
  }

  /** Only a challenge, which nobody holds for long. */
  async delete<C extends Collection>(collection: C, where: Where<C>): Promise<number> {
    const { records, lockstep, countsEachDelete } = this.#common;
    const lookup = asLookup(collection, where);
    if (collection !== 'challenges' || !lookup) this.#leave();
    const count = countsEachDelete
      ? await records.delete(collection, where)
      : await lockstep.ask('spend', String(lookup.key), async (oneOf) => {
          const deleted = await records.delete('challenges', { lookupHash: { oneOf } });
          if (deleted > 0 && deleted < oneOf.length) throw new UnclearCount();
          return oneOf.map(() => Math.sign(deleted));
        });
    this.mayHaveWritten ||= count > 0;
    return count;
  }

  /** Whether a user's records are too few to reach this page, as their sign-ins nearly always are to reach the limit. */
  async #endsBefore(collection: Collection, where: object, { skip }: Page): Promise<boolean> {
    const { records, lockstep } = this.#common;
    const exact = exactValueIn(where);
    if (!skip || exact?.field !== 'userId') return false;
    return lockstep.ask(`count ${collection} ${skip}`, Number(exact.key), async (userIds) => {
      const reaching = await records.findUsersWithOver(skip, collection, userIds);
      return userIds.map((id) => !reaching.includes(id));
    });
  }

  #leave(): never {
    this.mustGoAlone = true;
    throw new Error('This work needs a transaction of its own.');
  }
}
