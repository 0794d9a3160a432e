import type { Log } from '../base/log.ts';
import { HOUR_SECONDS, nowSeconds } from '../base/time.ts';
import type { Queries } from '../database/dialect.ts';
import { prepared, type Slot } from '../database/prepared.ts';
import type { CommandQueue } from '../payments/commands/queue.ts';
import { planStep, type RunPlanner } from './commands/steps.ts';
import { transactionRun } from './commands/transaction-run.ts';
import { DueRunner, type DueWork } from './due-runner.ts';
import { findOrders } from './reading.ts';
import { isOfMint, type OrderRow } from './rows.ts';

/** Less than lies between two runs of one order. So none of a page's orders has a further run that should come first. */
const PAGE_SPAN_SECONDS = 12 * HOUR_SECONDS;

const selectDue = prepared((queries, now: Slot<number>, limit: Slot<number>) =>
  queries
    .selectFrom('standing_orders')
    .selectAll()
    .where('next_due_at', '<=', now)
    .orderBy('next_due_at')
    .orderBy('id')
    .limit(limit),
);

/** Makes the runs of standing orders. */
export class Runner extends DueRunner<OrderRow> {
  /** @param planMintRun For organisers' grants and charges, which this folder does not know. */
  constructor(queries: Queries, commands: CommandQueue, planMintRun: RunPlanner, log: Log) {
    const planRun: RunPlanner = (order) => (isOfMint(order) ? planMintRun(order) : transactionRun(order));
    const work: DueWork<OrderRow> = {
      readDue: (now, limit) => selectDue(queries, now, limit),
      takeIndependent(orders) {
        const end = Number(orders[0]?.next_due_at) + PAGE_SPAN_SECONDS;
        return orders.filter(({ next_due_at }) => Number(next_due_at) < end);
      },
      plan: (order) => planStep(order, nowSeconds(), planRun),
      isWaiting: async ({ id }) =>
        (await findOrders(queries, [id])).some(({ next_due_at }) => next_due_at !== null),
      logFailure: ({ id }, err) => log.error({ err, standingOrderID: id }, 'could not run a standing order'),
    };
    super(work, commands);
  }
}
