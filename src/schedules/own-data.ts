import { expressionBuilder } from 'kysely';
import { NO_ITEM_YET } from '../api/json-stream.ts';
import { byId } from '../base/lists.ts';
import type { Queries } from '../database/dialect.ts';
import type { Tables } from '../database/tables.ts';
import type { DatabaseTransaction } from '../database/transaction.ts';
import { MINT } from '../ledger/transfers.ts';
import { SIDES } from '../payments/transactions/rows.ts';
import { toRun, toStandingOrders } from './presenting.ts';
import { listOrders, OUTCOMES_TOLD } from './reading.ts';
import { type RunRow, UNSIGNED } from './rows.ts';
import { ORDER_PAGE_SIZE } from './schemas.ts';
import { stopOrdersInvolving, stopOrdersOfOrganiser } from './stopping.ts';

const RUNS_PER_READ = 1000;
const limit = ORDER_PAGE_SIZE.most;

export function exportSchedules(queries: Queries, userId: number): Record<string, unknown> {
  return { standingOrders: exportOrders(queries, userId), standingOrderRuns: exportRuns(queries, userId) };
}

/** Their own, and then others' to them. */
async function* pagesOfOrders(queries: Queries, userId: number) {
  for (const side of SIDES) {
    let lastStandingOrderID: number | undefined;
    do {
      const orders = await listOrders(queries, userId, side, { limit, lastStandingOrderID });
      yield orders;
      lastStandingOrderID = orders[limit - 1]?.id;
    } while (lastStandingOrderID !== undefined);
  }
}

async function* exportOrders(queries: Queries, userId: number): AsyncGenerator<unknown> {
  for await (const orders of pagesOfOrders(queries, userId))
    yield* await toStandingOrders(queries, userId, orders);
}

async function* exportRuns(queries: Queries, userId: number): AsyncGenerator<unknown> {
  for await (const page of pagesOfOrders(queries, userId)) {
    const orders = byId(page);
    let runs: RunRow[] = [];
    do {
      runs = page.length === 0 ? [] : await readRunsAfter(queries, [...orders.keys()], runs.at(-1));
      for (const run of runs)
        if (orders.get(run.standing_order_id)?.actor_id === userId || OUTCOMES_TOLD.includes(run.outcome))
          yield { standingOrderID: run.standing_order_id, ...toRun(run) };
      yield NO_ITEM_YET;
    } while (runs.length === RUNS_PER_READ);
  }
}

function readRunsAfter(queries: Queries, orderIds: number[], last: RunRow | undefined): Promise<RunRow[]> {
  const { standing_order_id: lastOrderId = 0, run_number: lastNumber = 0 } = last ?? {};
  return queries
    .selectFrom('standing_order_runs')
    .selectAll()
    .where(
      'standing_order_id',
      'in',
      orderIds.filter((id) => id >= lastOrderId),
    )
    .where((eb) => eb.or([eb('standing_order_id', '>', lastOrderId), eb('run_number', '>', lastNumber)]))
    .orderBy('standing_order_id')
    .orderBy('run_number')
    .limit(RUNS_PER_READ)
    .execute();
}

/**
 * Stops the orders in both directions, and deletes the user's own that nobody else has seen. The others keep the terms
 * against which the audit checks their runs. Each receipt has its own copy of the signature. Hold the account's lock.
 */
export async function leaveSchedules({ queries }: DatabaseTransaction, userId: number): Promise<void> {
  await stopOrdersOfOrganiser(queries, userId);
  await stopOrdersInvolving(queries, userId);
  const own = queries.updateTable('standing_orders').where('actor_id', '=', userId);
  await own.set({ key_hash: null, content_hash: null, next_due_at: null }).execute();
  // Scheduled grants and charges are the site's, and the other organisers must see that they have stopped.
  await own
    .set({ ...UNSIGNED, note: '' })
    .where('target_id', '<>', MINT)
    .execute();
  const eb = expressionBuilder<Tables, 'standing_orders'>();
  const isUnseen = eb.and({ actor_id: userId, shown_to_target: 0 }).and('target_id', '<>', MINT);
  const unseen = queries.selectFrom('standing_orders').select('id').where(isUnseen);
  await queries.deleteFrom('standing_order_runs').where('standing_order_id', 'in', unseen).execute();
  await queries.deleteFrom('standing_orders').where(isUnseen).execute();
}
