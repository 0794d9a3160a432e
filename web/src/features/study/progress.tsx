import { type ReactNode, useEffect, useState } from 'react';
import type { Participation, TaskState } from '../../../../src/client/index.ts';
import { Checklist, type ShownTask } from './views/checklist.tsx';
import { Ending } from './views/ending.tsx';

const isWaiting = ({ afterSeconds, dateAvailable, dateDone }: TaskState): boolean =>
  Boolean(afterSeconds) && dateDone === null && dateAvailable !== null && dateAvailable * 1000 > Date.now();

const shown = (task: TaskState): ShownTask => ({
  goal: task.goal,
  text: task.text,
  isDone: task.dateDone !== null,
  opensAt: isWaiting(task) ? Number(task.dateAvailable) : undefined,
});

/** The checklist, and at last the ending. */
export function Progress({ of: { tasks, ending } }: { of: Participation }): ReactNode {
  const items = tasks.map(shown);
  useRenderAt(Math.min(...items.map(({ opensAt }) => opensAt ?? Infinity)));
  return ending ? <Ending {...ending} /> : <Checklist tasks={items} isLinked />;
}

const CLOCK_CHECK_MS = 1000;

/** It watches the clock, because a timer stops while the device sleeps. */
function useRenderAt(unixSeconds: number): void {
  const [, setPassed] = useState(0);
  useEffect(() => {
    if (unixSeconds === Infinity) return;
    const timer = setInterval(
      () => Date.now() >= unixSeconds * 1000 && setPassed(unixSeconds),
      CLOCK_CHECK_MS,
    );
    return () => clearInterval(timer);
  }, [unixSeconds]);
}
