// Together with the checks of receipts, these show that no order paid more, or more often, than its terms allow.
import { setImmediate as nextTurn } from 'node:timers/promises';
import { type Selectable, sql } from 'kysely';
import { inPages } from '../../api/paging.ts';
import { HOUR_SECONDS } from '../../base/time.ts';
import { loadTimeZones } from '../../base/time-zones.ts';
import type { Queries } from '../../database/dialect.ts';
import type { Tables } from '../../database/tables.ts';
import { toCredits } from '../../ledger/amounts.ts';
import { type AuditCheck, MAX_FAULTS_PER_CHECK } from '../../ledger/audit.ts';
import { verifyReceipt } from '../../receipts/index.ts';
import { isSameSchedule, localTimeOfRun, type Schedule } from '../../receipts/schedule.ts';
import { parseStatement } from '../../receipts/statement.ts';
import { toReceipt } from '../signing/receipts.ts';

const sinceVersion = 16;
const ROWS_PER_READ = 200;
/** The rules of a time zone can have changed since a run was made. */
const LEEWAY_SECONDS = 2 * HOUR_SECONDS;

export const STANDING_ORDER_CHECKS: readonly AuditCheck[] = [
  {
    claim: "Every transaction of a standing order is one of its runs, on the order's terms",
    sinceVersion,
    async findFaults(queries) {
      const { rows } = await sql<{ id: number; actor_id: number; standing_order_id: number }>`
        select made.id, made.actor_id, made.standing_order_id from transactions as made
        left join standing_order_runs as run on run.transaction_id = made.id
        left join standing_orders as terms on terms.id = run.standing_order_id
        left join receipts on receipts.transaction_id = made.id
        where made.standing_order_id is not null and (terms.id is null or terms.id <> made.standing_order_id
          or run.outcome <> 'made'
          or run.created_at <> made.created_at or terms.action <> made.action or terms.amount <> made.amount
          or terms.actor_id <> made.actor_id or terms.target_id <> made.target_id
          or receipts.run_number <> run.run_number or (terms.statement is not null and receipts.run_number is null))
        limit ${sql.lit(MAX_FAULTS_PER_CHECK)}`.execute(queries);
      return rows.map(
        ({ id, actor_id, standing_order_id }) =>
          `Account ${actor_id} has transaction ${id} by standing order ${standing_order_id}, which matches no run of that order.`,
      );
    },
  },
  {
    claim: 'Every run that was made has its transaction, grant or charge',
    sinceVersion,
    async findFaults(queries) {
      const { rows } = await sql<{ id: number; actor_id: number; run_number: number }>`
        select terms.id, terms.actor_id, run.run_number from standing_order_runs as run
        join standing_orders as terms on terms.id = run.standing_order_id
        left join transactions as made on made.id = run.transaction_id and made.standing_order_id = terms.id
        left join mint_operations as minted on minted.id = run.operation_id
          and minted.kind = terms.action and minted.amount = terms.amount
        where run.outcome = 'made' and made.id is null and minted.id is null
        limit ${sql.lit(MAX_FAULTS_PER_CHECK)}`.execute(queries);
      return rows.map(
        ({ id, actor_id, run_number }) =>
          `Account ${actor_id} counts run ${run_number} of standing order ${id} as made, but no payment, request, grant or charge matches it.`,
      );
    },
  },
  {
    claim: 'No standing order has run more often than its schedule allows, or differs from what was signed',
    sinceVersion,
    async findFaults(queries) {
      const faults: string[] = [];
      for await (const order of inPages((afterId) => readOrders(queries, afterId))) {
        // A server that audits itself must go on answering between the signatures.
        await nextTurn();
        const fault = await findFault(order).catch(() => 'has a schedule or a signature that fails');
        if (fault) faults.push(`Account ${order.actor_id} has standing order ${order.id}, which ${fault}.`);
        if (faults.length === MAX_FAULTS_PER_CHECK) break;
      }
      return faults;
    },
  },
];

export async function wasDue(localTime: string, { timeZone }: Schedule, madeAt: number): Promise<boolean> {
  const secondsOf = await loadTimeZones();
  return madeAt >= secondsOf(localTime, timeZone) - LEEWAY_SECONDS;
}

/** With the first and the last of its runs that were made, if there are any. */
type Order = Selectable<Tables['standing_orders']> &
  Record<'first_run' | 'last_run' | 'last_made_at', number | null>;

function readOrders(queries: Queries, afterId: number): Promise<Order[]> {
  const ofMadeRuns = (column: string, direction: 'asc' | 'desc') =>
    sql<number | null>`(select ${sql.ref(`run.${column}`)} from standing_order_runs as run
      where run.standing_order_id = standing_orders.id and outcome = 'made' order by run_number ${sql.raw(direction)} limit 1)`;
  return queries
    .selectFrom('standing_orders')
    .selectAll()
    .select([
      ofMadeRuns('run_number', 'asc').as('first_run'),
      ofMadeRuns('run_number', 'desc').as('last_run'),
      ofMadeRuns('created_at', 'desc').as('last_made_at'),
    ])
    .where('id', '>', afterId)
    .orderBy('id')
    .limit(ROWS_PER_READ)
    .execute();
}

async function findFault(order: Order): Promise<string | undefined> {
  const schedule: Schedule = JSON.parse(order.schedule);
  const differing = await differencesFromSigned(order, schedule);
  if (differing.length > 0) return `differs from what was signed in: ${differing.join(', ')}`;
  // No two runs have the same number, so the first and the last bound how many there are.
  const { first_run, last_run, last_made_at } = order;
  if (first_run === null || last_run === null) return undefined;
  const due = localTimeOfRun(schedule, last_run);
  if (first_run < 1 || due === undefined)
    return `has made run ${due ? first_run : last_run}, though its schedule has no such run`;
  if (!(await wasDue(due, schedule, Number(last_made_at))))
    return `has made run ${last_run} before it was due`;
  return last_run < order.next_run ? undefined : `has made run ${last_run} and is set to make it again`;
}

async function differencesFromSigned(order: Order, schedule: Schedule): Promise<string[]> {
  const { statement: text, assertion, public_key, algorithm, amount } = order;
  if (text === null || assertion === null || public_key === null || algorithm === null) return [];
  // As the receipt of a first run that pays what was signed, so that only the signature itself can fail here.
  const signedAmount = Math.round(Number(parseStatement(text)?.amount) * 100);
  const kept = { statement: text, assertion, public_key, algorithm, run_number: 1, amount: signedAmount };
  const { statement } = await verifyReceipt(toReceipt(kept));
  const matches = {
    action: order.action === 'pay',
    payer: statement.payer.id === order.actor_id,
    payee: statement.payee.id === order.target_id,
    amount: statement.amount === toCredits(amount),
    // Staff can hide a note.
    note: [statement.note, ''].includes(order.note),
    audience: statement.audience === order.audience,
    schedule: isSameSchedule(statement.schedule, schedule),
    time: order.created_at < statement.expires,
  };
  return Object.entries(matches).flatMap(([name, isSame]) => (isSame ? [] : [name]));
}
