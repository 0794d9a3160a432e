import type { ReactNode } from 'react';
import { STUDY_LIMITS, TASK_GOALS } from '../../../../../../src/client/index.ts';
import { GOALS } from '../../../study/views/goals.ts';
import { newTask, type TaskDraft } from './draft.ts';
import { ChoiceField, DelayField, type Editing, fieldsOf, LineField, Rows } from './fields.tsx';

const GOAL_OPTIONS = TASK_GOALS.map((value) => ({ value, label: GOALS[value].text }));

export function TaskFields(tasks: Editing<TaskDraft[]>): ReactNode {
  return (
    <Rows {...tasks} noun="Task" addLabel="Add a task" most={STUDY_LIMITS.tasks} create={newTask}>
      {(task) => {
        const field = fieldsOf(task);
        return (
          <>
            <ChoiceField label="What they must do" options={GOAL_OPTIONS} {...field('goal')} />
            <LineField label="In your own words" hint="Optional." {...field('text')} />
            <DelayField label="Wait after sign-up" {...field('after', 'afterSeconds')} />
          </>
        );
      }}
    </Rows>
  );
}
