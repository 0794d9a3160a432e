// Reads whose work grows with an account's data, such as a statement, are done in short steps that take turns.

import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import type { FastifyInstance } from 'fastify';
import { Semaphore } from '../base/semaphore.ts';
import { failureOf } from '../database/errors.ts';
import { ApiError } from './errors.ts';

const LIMITS = { atOnce: 1, maxWaiting: 2000, maxWaitMs: 60_000 };
/** While other requests are coming in, each step is followed by a pause this many times as long. */
const PAUSE_PER_STEP = 2;
const MAX_PAUSE_MS = 100;
const BUSY_FOR_MS = 250;

/** Runs the steps of one caller's read. Once that caller has hung up, it throws and runs no more of them. */
export interface Throttle {
  step<T>(work: () => Promise<T>): Promise<T>;
  /** Getting each item is one step. */
  each<T>(items: AsyncIterable<T>): AsyncIterable<T>;
}

const overloaded = (): ApiError =>
  new ApiError(
    503,
    'overloaded',
    'Too many long reads, such as statements, are under way. Try again later.',
  ).withParams({ reason: 'long_reads' });

/** One server's heavy reads. One step runs at a time, so they hold at most one connection between them. */
export class HeavyReads {
  readonly #server = new Semaphore(LIMITS, overloaded);
  /** Each account has one step at a time in the server's line, so many reads of one delay another's no more than one does. */
  readonly #accounts = new Map<number, Semaphore>();
  #lastRequestAtMs = Number.NEGATIVE_INFINITY;

  constructor(app: FastifyInstance) {
    app.addHook('onRequest', (request, _reply, done) => {
      if (!('isCostly' in request.routeOptions.config)) this.#lastRequestAtMs = performance.now();
      done();
    });
  }

  /** @param reply Leave it out for work that must go on when its caller hangs up. */
  throttleFor(accountId: number, reply?: { raw?: { destroyed: boolean } }): Throttle {
    const step = <T>(work: () => Promise<T>): Promise<T> =>
      this.#inTurn(accountId, async () => {
        if (reply?.raw?.destroyed) throw new ApiError(400, 'caller_gone', 'The caller has hung up.');
        return work();
      });
    async function* each<T>(items: AsyncIterable<T>): AsyncGenerator<T> {
      const iterator = items[Symbol.asyncIterator]();
      try {
        for (
          let next = await step(() => iterator.next());
          !next.done;
          next = await step(() => iterator.next())
        )
          yield next.value;
      } finally {
        await iterator.return?.();
      }
    }
    return { step, each };
  }

  async #inTurn<T>(accountId: number, work: () => Promise<T>): Promise<T> {
    const account = this.#accounts.get(accountId) ?? new Semaphore(LIMITS, overloaded);
    this.#accounts.set(accountId, account);
    try {
      return await account.run(() => this.#server.run(() => this.#thenPause(work)));
    } finally {
      if (account.isIdle) this.#accounts.delete(accountId);
    }
  }

  async #thenPause<T>(work: () => Promise<T>): Promise<T> {
    const start = performance.now();
    const result = await work().catch((error: unknown) => {
      // The database is in trouble, and nobody should wait their turn to hear that.
      if (failureOf(error))
        for (const line of [this.#server, ...this.#accounts.values()]) line.refuseWaiting();
      throw error;
    });
    const end = performance.now();
    const isBusy = end - this.#lastRequestAtMs < BUSY_FOR_MS;
    // Even an idle server needs a turn of the event loop to notice a request, since SQLite never yields by itself.
    await (isBusy ? sleep(Math.min((end - start) * PAUSE_PER_STEP, MAX_PAUSE_MS)) : nextTurn());
    return result;
  }
}
