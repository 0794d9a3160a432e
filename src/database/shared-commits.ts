import { BatchQueue } from './batch-queue.ts';
import { DatabaseError, failureOf } from './errors.ts';

const LIMITS = { maxBatchSize: 128, maxWaiting: 2000 };

type Work<Transaction, Result> = (transaction: Transaction) => Promise<Result>;
type Transact<Transaction> = <Result>(work: Work<Transaction, Result>) => Promise<Result>;

const overloaded = (): Error => new DatabaseError('overloaded', 'too many are waiting for a commit');

/** Runs the work that is waiting in one transaction, one after the other. Nobody is answered before its commit. */
export class SharedCommits<Transaction> {
  readonly #transact: Transact<Transaction>;
  // Each outcome is wrapped, since work may well return an error.
  readonly #queue = new BatchQueue<Work<Transaction, unknown>, PromiseSettledResult<unknown>>(
    (works) => this.#runAll(works),
    LIMITS,
    overloaded,
  );

  constructor(transact: Transact<Transaction>) {
    this.#transact = transact;
  }

  async run<Result>(work: Work<Transaction, Result>): Promise<Result> {
    const outcome = await this.#queue.submit(work);
    if (outcome.status === 'rejected') throw outcome.reason;
    return outcome.value as Result;
  }

  idle(): Promise<void> {
    return this.#queue.idle();
  }

  async #runAll(works: Work<Transaction, unknown>[]): Promise<PromiseSettledResult<unknown>[]> {
    try {
      return await this.#transact(async (transaction) => {
        const outcomes: PromiseSettledResult<unknown>[] = [];
        for (const work of works) outcomes.push({ status: 'fulfilled', value: await work(transaction) });
        return outcomes;
      });
    } catch (reason) {
      // The database's own trouble would meet each of them again.
      if ((failureOf(reason) ?? 'duplicate') !== 'duplicate') throw reason;
      if (works.length === 1) return [{ status: 'rejected', reason }];
      return Promise.allSettled(works.map(this.#transact));
    }
  }
}
