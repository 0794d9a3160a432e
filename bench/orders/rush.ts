// One moment at which many orders fall due, watched through the database while other people go on paying.
import { setTimeout as sleep } from 'node:timers/promises';
import type { Queries } from '../../src/database/dialect.ts';
import { openDatabase } from '../../src/database/open.ts';
import { besidePayments } from '../beside-payments.ts';
import { showProgress } from '../server/progress.ts';
import type { Stage } from '../server/stage.ts';
import { type Pair, storeOrders } from './storing.ts';

const LEAD_SECONDS = 10;
/** The end of the lead. The rest of it warms the servers up. */
const QUIET_MS = 4000;
const POLL_MS = 20;
const GIVE_UP_MS = 600_000;

const lowestOf = (ids: number[]): number => ids.reduce((least, id) => Math.min(least, id));

export type Flow = Awaited<ReturnType<typeof besidePayments>>;

/** `firstMs` and `lastMs` count from the due time to a commit. The flow `during` lies between those two commits. */
export async function measureRush({ url, scene }: Stage, ports: readonly number[], pairs: Pair[]) {
  const database = await openDatabase(url);
  const queries = database.untimedQueries;
  try {
    const { ids, dueAt } = await storeOrders(database, pairs, LEAD_SECONDS);
    const lateMs = (): number => Date.now() - dueAt * 1000;
    if (lateMs() > -QUIET_MS) throw new Error('Bringing the orders forward took too long.');
    const runs = queries.selectFrom('standing_order_runs').where('standing_order_id', '>=', lowestOf(ids));
    const anyRun = runs.select('run_number').limit(1);
    const anyDue = queries
      .selectFrom('standing_orders')
      .select('id')
      .where('next_due_at', '<=', dueAt)
      .limit(1);

    async function waitUntil(isDone: () => Promise<boolean>): Promise<number> {
      for (; !(await isDone()); await sleep(POLL_MS))
        if (lateMs() > GIVE_UP_MS) throw new Error('The orders were never paid.');
      return lateMs();
    }

    showProgress('Paying');
    let [firstMs, lastMs] = [0, 0];
    await besidePayments(scene, ports, () => sleep(-lateMs() - QUIET_MS));
    const before = await besidePayments(scene, ports, () => sleep(Math.max(0, -lateMs())));
    const during = await besidePayments(scene, ports, async (startCounting) => {
      firstMs = await waitUntil(async () => (await anyRun.execute()).length > 0);
      // Until then the servers had not noticed the orders, which would flatter the rate.
      startCounting();
      lastMs = await waitUntil(async () => (await anyDue.execute()).length === 0);
    });
    for (const id of await findOnePaymentEach(queries, ids)) scene.answeredIds.add(id);
    return { firstMs, lastMs, before, during };
  } finally {
    await database.close();
  }
}

/** Gives the payments' ids. The orders must be the newest that there are. */
export async function findOnePaymentEach(queries: Queries, ids: number[]): Promise<number[]> {
  const firstId = lowestOf(ids);
  const payments = await queries
    .selectFrom('transactions')
    .select(['id', 'standing_order_id'])
    .where('standing_order_id', '>=', firstId)
    .where('status', '=', 'settled')
    .execute();
  const paidIds = new Set(payments.map(({ standing_order_id }) => standing_order_id));
  if (payments.length !== ids.length || !ids.every((id) => paidIds.has(id)))
    throw new Error(`Of ${ids.length} orders, ${paidIds.size} have made ${payments.length} payments.`);
  return payments.map(({ id }) => id);
}
