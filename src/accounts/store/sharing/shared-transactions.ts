import { BatchQueue } from '../../../database/batch-queue.ts';
import type { Database } from '../../../database/database.ts';
import { DatabaseError, failureOf } from '../../../database/errors.ts';
import type { DatabaseTransaction } from '../../../database/transaction.ts';
import { SqlRecords } from '../sql-records.ts';
import type { StoreTransaction } from '../store.ts';
import { Lockstep } from './lockstep.ts';
import { Share, UnclearCount } from './share.ts';

const LIMITS = { maxBatchSize: 128, maxWaiting: 2000 };

// While a database server works on one batch, this server goes on with another.
const BATCHES_AT_ONCE = 2;

type Work<Result = unknown> = (transaction: StoreTransaction<DatabaseTransaction>) => Promise<Result>;

/** `undefined` if nothing of the work was committed. */
type Committed<Result = unknown> = { result: Result } | undefined;

const overloaded = (): Error => new DatabaseError('overloaded', 'too many are waiting for a commit');

/** Rolls back a transaction that holds the writes of work which has dropped out. */
class Spoilt extends Error {
  /** The work that was not at fault. */
  readonly innocent: Work[];

  constructor(innocent: Work[]) {
    super();
    this.innocent = innocent;
  }
}

/**
 * Lets the work that is waiting share one transaction and its statements, so that a crowd of sign-ins takes about as many
 * as one. The work knows nothing of this. Only success is shared: work that throws, or that would have to wait for a
 * lock, drops out.
 */
export class SharedTransactions {
  readonly #database: Database;
  readonly #prefix: string;
  readonly #queue: BatchQueue<Work, Committed>;

  constructor(database: Database, prefix: string) {
    this.#database = database;
    this.#prefix = prefix;
    this.#queue = new BatchQueue(
      (works, letNextStart) => {
        letNextStart();
        return this.#runBatch(works);
      },
      { ...LIMITS, atOnce: database.dialect.isEmbedded ? 1 : BATCHES_AT_ONCE },
      overloaded,
    );
  }

  /** Resolves after the commit, or to `undefined` if the work has dropped out and must run in a transaction of its own. */
  attempt<Result>(work: Work<Result>): Promise<Committed<Result>> {
    // Outcomes are kept by function, and a caller may bring the same one twice.
    return this.#queue.submit((transaction) => work(transaction)) as Promise<Committed<Result>>;
  }

  idle(): Promise<void> {
    return this.#queue.idle();
  }

  /** If the first try is spoilt, those who were not at fault get a second. */
  async #runBatch(works: Work[]): Promise<Committed[]> {
    let outcome = await this.#commit(works, false);
    if (outcome instanceof Spoilt) outcome = await this.#commit(outcome.innocent, true);
    return works.map((work) => (outcome instanceof Spoilt ? undefined : outcome.get(work)));
  }

  async #commit(works: Work[], countsEachDelete: boolean): Promise<Map<Work, Committed> | Spoilt> {
    if (works.length === 0) return new Map();
    try {
      return await this.#database.transaction((native) => this.#runTogether(native, works, countsEachDelete));
    } catch (error) {
      if (error instanceof Spoilt) return error;
      throw error;
    }
  }

  async #runTogether(
    native: DatabaseTransaction,
    works: Work[],
    countsEachDelete: boolean,
  ): Promise<Map<Work, Committed>> {
    // Some row was held after all. Apart, only the work that needs it will wait.
    if (native.wasLockedOut && !native.dialect.isEmbedded) throw new Spoilt([]);
    const [records, lockstep] = [new SqlRecords(native, this.#prefix), new Lockstep()];
    const common = { native, records, lockstep, claimed: new Set<number>(), countsEachDelete };
    const pieces = works.map((work) => ({ work, share: new Share(common) }));
    const outcomes = await lockstep.run(pieces, ({ work, share }) => work(share));

    const committed = new Map<Work, Committed>();
    const innocent: Work[] = [];
    let isSpoilt = false;
    for (const [place, { work, share }] of pieces.entries()) {
      const outcome = outcomes[place] as PromiseSettledResult<unknown>;
      const reason = outcome.status === 'rejected' ? outcome.reason : undefined;
      // If the database itself is in trouble, running each piece again would only fail again.
      if ((failureOf(reason) ?? 'duplicate') !== 'duplicate') throw reason;
      if (outcome.status === 'fulfilled' && !share.mustGoAlone)
        committed.set(work, { result: outcome.value });
      else isSpoilt ||= share.mayHaveWritten || reason instanceof UnclearCount;
      if (committed.has(work) || reason instanceof UnclearCount) innocent.push(work);
    }
    if (isSpoilt) throw new Spoilt(innocent);
    return committed;
  }
}
