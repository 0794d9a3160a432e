import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { formatDateTime } from '../../../lib/dates.ts';
import { Icon } from '../../../ui/display/icon.tsx';
import { UserText } from '../../../ui/display/user-text.tsx';
import { GOALS } from './goals.ts';
import './views.css';
import { t } from '../../../lib/language/messages.ts';

export interface ShownTask {
  goal: keyof typeof GOALS;
  text?: string;
  isDone?: boolean;
  /** In Unix seconds. Only a task that is still waiting has it. */
  opensAt?: number;
}

/** @param isLinked Whether an open task leads to the page where it is done. The console's preview leads nowhere. */
export function Checklist({
  tasks,
  isLinked = false,
}: {
  tasks: ShownTask[];
  isLinked?: boolean;
}): ReactNode {
  return (
    <section className="stack study-card" aria-label={t('Your tasks')}>
      <h2>
        {t('Your tasks: {done, plural, other {# of {total, number} done}}', {
          done: tasks.filter(({ isDone }) => isDone).length,
          total: tasks.length,
        })}
      </h2>
      <ol className="study-tasks">
        {tasks.map((task, index) => (
          <TaskItem key={index} task={task} number={index + 1} isLinked={isLinked} />
        ))}
      </ol>
    </section>
  );
}

function TaskItem({
  task,
  number,
  isLinked,
}: {
  task: ShownTask;
  number: number;
  isLinked: boolean;
}): ReactNode {
  const { goal, text, isDone, opensAt } = task;
  const isWaiting = !isDone && opensAt !== undefined;
  const words = text ? <UserText>{text}</UserText> : GOALS[goal].text;
  return (
    <li>
      <span className="emblem" data-tone={isDone ? 'settled' : isWaiting ? 'pending' : undefined} aria-hidden>
        {isDone ? <Icon name="check" /> : isWaiting ? <Icon name="clock" /> : number}
      </span>
      <div>
        {isLinked && !isDone && !isWaiting ? (
          <Link href={GOALS[goal].href}>{words}</Link>
        ) : (
          <span>{words}</span>
        )}
        {isDone && <small>{t('Done', { context: 'task' })}</small>}
        {isWaiting && (
          <small>
            {t('Opens {date}. Doing it sooner does not count.', { date: formatDateTime(opensAt) })}
          </small>
        )}
      </div>
    </li>
  );
}
