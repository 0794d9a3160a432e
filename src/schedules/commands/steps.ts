// What the runner does with an order that is due. Each step is one command, and leaves the order waiting for the next.
import { ApiError } from '../../api/errors.ts';
import type { Batch } from '../../payments/commands/batch.ts';
import type { Command } from '../../payments/commands/command.ts';
import { Notices } from '../../payments/commands/parts/notices.ts';
import { stoppedFor } from '../../payments/order-stops.ts';
import {
  accountIdsOf,
  actorOfOrder,
  noticeToOwner,
  type OrderRow,
  type RunRow,
  scheduleOf,
} from '../rows.ts';
import { Timetable } from '../timetable.ts';
import { OrderChanges } from './order-changes.ts';
import { OrderStanding } from './order-standing.ts';

/** Of the runs that fell due while no server was up, only so many of the latest are made. */
const MAX_LATE_RUNS = 12;

/** What one run does, such as a payment. A refusal skips that run alone. */
export type Run = Omit<
  Command<Partial<Pick<RunRow, 'transaction_id' | 'operation_id'>>>,
  'actor' | 'permission'
>;

/** Gives an order's next run. It is called before the locks are taken. */
export type RunPlanner = (order: OrderRow) => Run | Promise<Run>;

export async function planStep(order: OrderRow, now: number, planRun: RunPlanner): Promise<Command<void>> {
  if (order.status === 'stopped') return step(order, tellOfStop);
  const timetable = await Timetable.of(scheduleOf(order));
  const firstNotDue = timetable.firstAfter(now, order.next_run);
  // The rules of its time zone have changed since the time was stored.
  if (firstNotDue === order.next_run)
    return step(order, (batch, current) =>
      batch.use(OrderChanges).update(current, timetable.waitingFor(firstNotDue)),
    );
  const firstToMake = firstNotDue - MAX_LATE_RUNS;
  if (firstToMake > order.next_run)
    return step(order, (batch, current) => dropMissed(batch, current, timetable, firstToMake));
  const run = await planRun(order);
  const stopOrRun = (batch: Batch, current: OrderRow): void => {
    const reason = batch.use(OrderStanding).findStopReason(current);
    if (reason) tellOfStop(batch, { ...current, ...stoppedFor(reason) });
    else makeRun(batch, current, timetable, run);
  };
  return step(order, stopOrRun, run);
}

/** It acts only if the order is still as it was read. So of two servers that plan the same step, one does nothing. */
function step(order: OrderRow, act: (batch: Batch, current: OrderRow) => void, run?: Run): Command<void> {
  return {
    actor: actorOfOrder(order),
    permission: 'read',
    accountIds: [...new Set([...accountIdsOf(order), ...(run?.accountIds ?? [])])],
    prepare(batch) {
      batch.use(OrderChanges).willNeed(order.id);
      if (run) batch.use(OrderStanding).willNeed(order);
      run?.prepare?.(batch);
    },
    decide(batch) {
      const current = batch.use(OrderChanges).find(order.id);
      const isSame = current?.status === order.status && current.next_run === order.next_run;
      if (isSame && current.next_due_at !== null && current.next_due_at <= batch.now) act(batch, current);
      return () => {};
    },
  };
}

function tellOfStop(batch: Batch, order: OrderRow): void {
  batch.use(OrderChanges).update(order, { next_due_at: null });
  batch.use(Notices).add(() => noticeToOwner(order, 'standing_order_stopped'));
}

function dropMissed(batch: Batch, order: OrderRow, timetable: Timetable, firstToMake: number): void {
  const orders = batch.use(OrderChanges);
  orders.update(order, timetable.waitingFor(firstToMake));
  orders.addRun(() => ({
    standing_order_id: order.id,
    run_number: firstToMake - 1,
    due_at: timetable.dueAt(firstToMake - 1),
    outcome: 'missed',
    missed_count: firstToMake - order.next_run,
  }));
  batch.use(Notices).add(() => noticeToOwner(order, 'runs_missed'));
}

function makeRun(batch: Batch, order: OrderRow, timetable: Timetable, run: Run): void {
  const { outcome, details } = attempt(batch, order, run);
  const { id: standing_order_id, next_run: run_number } = order;
  const due_at = timetable.dueAt(run_number);
  const shown_to_target = outcome === 'refused' ? order.shown_to_target : 1;
  const has_made_run = outcome === 'made' ? 1 : order.has_made_run;
  const orders = batch.use(OrderChanges);
  orders.update(order, { ...timetable.waitingFor(run_number + 1), shown_to_target, has_made_run });
  orders.addRun(() => ({ standing_order_id, run_number, due_at, outcome, ...details() }));
}

function attempt(
  batch: Batch,
  order: OrderRow,
  run: Run,
): { outcome: RunRow['outcome']; details(): Partial<RunRow> } {
  try {
    return { outcome: 'made', details: batch.undo.attempt(() => run.decide(batch)) };
  } catch (error) {
    if (!(error instanceof ApiError)) throw error;
    const notices = batch.use(Notices);
    const details = () => ({ reason: error.code });
    if (error.code !== 'insufficient_funds') {
      notices.add(() => noticeToOwner(order, 'run_refused'));
      return { outcome: 'refused', details };
    }
    const notice = noticeToOwner(order, 'run_skipped');
    notices.add(() => notice);
    notices.add(() => ({ ...notice, user_id: order.target_id, actor_id: order.actor_id }));
    return { outcome: 'skipped', details };
  }
}
