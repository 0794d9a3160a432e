import { actingAs } from '../../src/actors/actor.ts';
import { DAY_SECONDS, nowSeconds } from '../../src/base/time.ts';
import type { Database } from '../../src/database/database.ts';
import { runCommands } from '../../src/payments/commands/run.ts';
import { CreateOrder } from '../../src/schedules/commands/create-order.ts';
import { readSchedule } from '../../src/schedules/input.ts';
import type { Person } from '../server/population.ts';
import { inSteps } from '../server/progress.ts';

const ORDERS_PER_COMMIT = 250;
// Dates cost more in a named zone than in UTC. This one has no hour that comes twice.
const timeZone = 'Asia/Tokyo';

export interface Pair {
  owner: Person;
  payee: Person;
}

function monthlyFrom(time: number) {
  const start = new Date(time * 1000).toLocaleString('sv', { timeZone }).replace(' ', 'T');
  return readSchedule({ every: 'month', start, timeZone });
}

/** Gives each pair a monthly order, whose first run is so many seconds after all are stored. */
export async function storeOrders(database: Database, pairs: Pair[], leadSeconds: number) {
  // Storing takes an unknown time, so they are made for tomorrow and then brought forward together.
  const tomorrow = await monthlyFrom(nowSeconds() + DAY_SECONDS);
  const terms = { amount: 8, note: 'Rent', schedule: tomorrow.schedule };
  const ids: number[] = [];
  await inSteps('Storing orders', pairs, ORDERS_PER_COMMIT, async (some) => {
    const commands = some.map(
      ({ owner, payee }) => new CreateOrder(actingAs(owner.id), { ...terms, targetID: payee.id }, tomorrow),
    );
    for (const outcome of await database.transaction((transaction) => runCommands(transaction, commands))) {
      if (outcome instanceof Error) throw outcome;
      ids.push(outcome.id);
    }
  });
  const dueAt = nowSeconds() + leadSeconds;
  const schedule = JSON.stringify((await monthlyFrom(dueAt)).schedule);
  await database.longTransaction(async ({ queries, dialect }) => {
    await queries
      .updateTable('standing_orders')
      .set({ schedule, next_due_at: dueAt })
      .where('next_run', '=', 1)
      .execute();
    await dialect.bulk.refreshStatistics(queries, ['standing_orders']);
  });
  return { ids, dueAt };
}
