import { expect } from 'vitest';
import type { Attempt } from './attempts.ts';
import { sorted } from './books.ts';
import type { StandingOrder } from './schedule-workload.ts';
import type { Operation } from './staff-workload.ts';

/** Each order is there once, each due run was made or skipped once, and both parties were told of each skip. */
export function expectRunsToMatch({ standingOrders, runs, notifications }, orders: StandingOrder[]) {
  expect(sorted(standingOrders.map(({ id, note, next_run }) => [id, note, next_run]))).toEqual(
    sorted(orders.map(({ id, note, dueCount }) => [id, note, dueCount + 1])),
  );
  expect(sorted(runs.map(({ standing_order_id, run_number }) => [standing_order_id, run_number]))).toEqual(
    sorted(orders.flatMap(({ id, dueCount }) => Array.from({ length: dueCount }, (_, n) => [id, n + 1]))),
  );
  const skipped = runsWithOrders(runs, orders).filter(({ outcome }) => outcome !== 'made');
  for (const { kind, outcome, reason } of skipped)
    expect([kind === 'wages', outcome, reason]).toEqual([false, 'skipped', 'insufficient_funds']);
  const told = notifications.filter(({ type }) => type === 'run_skipped');
  expect(sorted(told.map(({ subject_id, user_id }) => [subject_id, user_id]))).toEqual(
    sorted(skipped.flatMap(({ id, ownerId, payeeIds }) => [ownerId, ...payeeIds].map((user) => [id, user]))),
  );
}

/** What the runs that were made must have left in the books, in the terms of the other workloads. */
export function effectsOfRuns({ runs }, orders: StandingOrder[]) {
  const payments: Attempt[] = [];
  const wages: Operation[] = [];
  for (const run of runsWithOrders(runs, orders)) {
    const { kind, note, ownerId, payeeIds, hundredths } = run;
    if (run.outcome !== 'made') continue;
    if (kind === 'wages') {
      const id = run.operation_id;
      wages.push({ id, kind: 'grant', action: 'grant', note, userIDs: payeeIds, gain: hundredths });
    } else
      payments.push({
        note: `${note}, run ${run.run_number}`,
        actorId: ownerId,
        targetId: payeeIds[0],
        action: 'pay',
        hundredths,
        audience: 'private',
        isSigned: kind === 'signed',
        mayBe: ['settled'],
      });
  }
  return { payments, wages };
}

function runsWithOrders(runs, orders: StandingOrder[]) {
  const byId = new Map(orders.map((order) => [order.id, order]));
  return runs.map((run) => ({ ...run, ...byId.get(run.standing_order_id) }));
}
