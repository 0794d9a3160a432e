// Every server runs this. They need not agree on who does what, since a step that another has taken does nothing.
import { ApiError } from '../api/errors.ts';
import type { Log } from '../base/log.ts';
import { HOUR_SECONDS, nowSeconds } from '../base/time.ts';
import type { Queries } from '../database/dialect.ts';
import { failureOf } from '../database/errors.ts';
import { prepared, type Slot } from '../database/prepared.ts';
import { RowHeld } from '../payments/commands/batch.ts';
import type { Command } from '../payments/commands/command.ts';
import type { CommandQueue } from '../payments/commands/queue.ts';
import { planStep, type RunPlanner } from './commands/steps.ts';
import { transactionRun } from './commands/transaction-run.ts';
import { findOrders } from './reading.ts';
import { isOfMint, type OrderRow } from './rows.ts';

export const POLL_PAUSE_MS = 3000;
/** Other payments wait for at most one page. */
const ORDERS_PER_PAGE = 100;
/** Less than lies between two runs of one order. So none of a page's orders has a further run that should come first. */
const PAGE_SPAN_SECONDS = 12 * HOUR_SECONDS;
const PAUSE_AFTER_FAILURE_MS = 60_000;

const selectDue = prepared((queries, now: Slot<number>, limit: Slot<number>) =>
  queries
    .selectFrom('standing_orders')
    .selectAll()
    .where('next_due_at', '<=', now)
    .orderBy('next_due_at')
    .orderBy('id')
    .limit(limit),
);

/** Whether an error says nothing about the order that met it. */
function isOutage(error: unknown): boolean {
  if (error instanceof ApiError) return error.status === 503;
  return !(error instanceof RowHeld) && ![undefined, 'duplicate'].includes(failureOf(error));
}

export class Runner {
  readonly #queries: Queries;
  readonly #commands: CommandQueue;
  readonly #planRun: RunPlanner;
  readonly #log: Log;
  /** The orders that have failed, with the time from which each is tried again. */
  readonly #setAside = new Map<number, number>();
  #isFailing = false;

  /** @param planMintRun For organisers' grants and charges, which this folder does not know. */
  constructor(queries: Queries, commands: CommandQueue, planMintRun: RunPlanner, log: Log) {
    this.#queries = queries;
    this.#commands = commands;
    this.#planRun = (order) => (isOfMint(order) ? planMintRun(order) : transactionRun(order));
    this.#log = log;
  }

  /** As `runDue`, but of the failures in a row it throws only the first, so that an outage does not flood the log. */
  async poll(signal: AbortSignal): Promise<void> {
    try {
      await this.runDue(signal);
      this.#isFailing = false;
    } catch (error) {
      if (this.#isFailing) return;
      this.#isFailing = true;
      throw error;
    }
  }

  /** Makes every run that is due, in the order of their times. */
  async runDue(signal?: AbortSignal): Promise<void> {
    for (const [id, retryAtMs] of this.#setAside)
      if (retryAtMs <= performance.now()) this.#setAside.delete(id);
    while (!signal?.aborted) {
      const orders = await this.#readPage();
      if (orders.length === 0) return;
      await this.#advance(orders);
    }
  }

  async #readPage(): Promise<OrderRow[]> {
    const due = await selectDue(this.#queries, nowSeconds(), ORDERS_PER_PAGE + this.#setAside.size);
    const orders = due.filter(({ id }) => !this.#setAside.has(id)).slice(0, ORDERS_PER_PAGE);
    const end = Number(orders[0]?.next_due_at) + PAGE_SPAN_SECONDS;
    return orders.filter(({ next_due_at }) => Number(next_due_at) < end);
  }

  async #advance(orders: readonly OrderRow[]): Promise<void> {
    const failures = new Map<OrderRow, unknown>();
    const steps = new Map<OrderRow, Command>();
    for (const order of orders)
      await planStep(order, nowSeconds(), this.#planRun).then(
        (step) => steps.set(order, step),
        (error) => (isOutage(error) ? Promise.reject(error) : failures.set(order, error)),
      );
    // They are submitted in one turn, so they share a batch and keep their order.
    await Promise.all(
      [...steps].map(([order, step]) =>
        this.#commands.submit(step).catch((error) => failures.set(order, error)),
      ),
    );
    for (const [order, error] of failures) {
      if (isOutage(error)) throw error;
      if (error instanceof RowHeld) this.#setAside.set(order.id, 0);
      // One broken order can fail its whole batch, so each is tried alone before it is blamed.
      else if (orders.length > 1) await this.#advance([order]);
      else await this.#putAside(order, error);
    }
  }

  async #putAside({ id }: OrderRow, error: unknown): Promise<void> {
    // A step is refused if its owner has just deleted their account, and that is no fault.
    const [current] = await findOrders(this.#queries, [id]);
    if (!current || current.next_due_at === null) return;
    this.#setAside.set(id, performance.now() + PAUSE_AFTER_FAILURE_MS);
    this.#log.error({ err: error, standingOrderID: id }, 'could not run a standing order');
  }
}
