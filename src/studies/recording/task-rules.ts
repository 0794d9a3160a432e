// Which tasks an action ticks. These rules read no table.
import type { Task } from '../design/schemas.ts';
import type { STUDY_ACTIONS } from '../terms.ts';

export type StudyAction = (typeof STUDY_ACTIONS)[number];

export interface Tick {
  /** The first task is number 1. */
  task: number;
  done_at: number;
  seconds_taken: number;
}

export interface Progress {
  tasks: readonly Task[];
  signedUpAt: number;
  ticks: readonly Tick[];
}

function goalsOf(action: StudyAction, isSigned: boolean): Task['goal'][] {
  const goal = action === 'approve_request' || action === 'deny_request' ? 'answer_request' : action;
  return isSigned ? [goal, 'sign_payment'] : [goal];
}

/** For each goal that the action meets, it ticks the first open task that counts by now. */
export function ticksFor(
  { tasks, signedUpAt, ticks }: Progress,
  { action, isSigned = false }: { action: StudyAction; isSigned?: boolean },
  now: number,
): Tick[] {
  const lastDoneAt = Math.max(signedUpAt, ...ticks.map(({ done_at }) => done_at));
  const open = tasks
    .map(({ goal, afterSeconds = 0 }, place) => ({ goal, afterSeconds, task: place + 1 }))
    .filter(({ task }) => !ticks.some((tick) => tick.task === task))
    // Another server's clock may be behind the one that timed the sign-up, and a task without a delay counts even then.
    .filter(({ afterSeconds }) => afterSeconds <= Math.max(0, now - signedUpAt));
  return goalsOf(action, isSigned).flatMap((met) => {
    const first = open.find(({ goal }) => goal === met);
    if (!first) return [];
    const startedAt = Math.max(lastDoneAt, signedUpAt + first.afterSeconds);
    return { task: first.task, done_at: now, seconds_taken: Math.max(0, now - startedAt) };
  });
}
