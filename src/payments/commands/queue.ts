import { setTimeout as sleep } from 'node:timers/promises';
import { ApiError } from '../../api/errors.ts';
import { BatchQueue } from '../../database/batch-queue.ts';
import type { Database } from '../../database/database.ts';
import { LOCK_WAIT_SECONDS, RETRY_LIMIT_MS } from '../../database/timeouts.ts';
import { type BatchOptions, RowHeld } from './batch.ts';
import type { Command } from './command.ts';
import { runCommands } from './run.ts';

const LIMITS = {
  // A payment counts as one, and a split as many as the people whom it asks.
  sizeOf: ({ accountIds }: Command): number => Math.max(1, accountIds.length - 1),
  maxBatchSize: 256,
  maxWaiting: 10_000,
};

// While a database server writes one batch, we prepare the next. That one starts only when the first holds its
// locks, so commands on the same account keep their order.
const BATCHES_AT_ONCE = 2;

const REQUEUE_PAUSE_MS = 20;

const overloaded = (): ApiError =>
  new ApiError(
    503,
    'overloaded',
    'Too many payments are waiting. Nothing was changed; try again.',
  ).withParams({ reason: 'payments' });

/** One process's line of commands. Those that are waiting share a database transaction, and so one commit. */
export class CommandQueue {
  readonly #queue: BatchQueue<Command, unknown>;

  constructor(database: Database, options: BatchOptions = {}) {
    // The results are made inside the transaction, so that nothing can fail between the commit and the answer.
    const run = (commands: Command[], onLocked: () => void): Promise<unknown[]> =>
      database.pipelinedTransaction((transaction) => runCommands(transaction, commands, options, onLocked));
    this.#queue = new BatchQueue(
      run,
      { ...LIMITS, atOnce: database.dialect.isEmbedded ? 1 : BATCHES_AT_ONCE },
      overloaded,
    );
  }

  /** Resolves only after the commit. */
  async submit<Result>(command: Command<Result>): Promise<Result> {
    // A command that met a held row queues again. The last try must leave time for one more wait for a lock.
    const deadline = performance.now() + RETRY_LIMIT_MS - LOCK_WAIT_SECONDS * 1000;
    while (true) {
      try {
        return (await this.#queue.submit(command)) as Result;
      } catch (error) {
        if (!(error instanceof RowHeld) || performance.now() > deadline) throw error;
        // The commands that are in line go first, or they would share this one's next wait.
        await sleep(REQUEUE_PAUSE_MS);
      }
    }
  }

  /** Resolves when every command so far has its answer. */
  idle(): Promise<void> {
    return this.#queue.idle();
  }
}
