import type { ReactNode } from 'react';
import { STUDY_LIMITS, TASK_GOALS } from '../../../../../../src/client/index.ts';
import { t } from '../../../../lib/language/messages.ts';
import { GOALS } from '../../../study/views/goals.ts';
import { newTask, type TaskDraft } from './draft.ts';
import { ChoiceField, DelayField, type Editing, fieldsOf, LineField, Rows } from './fields.tsx';

const GOAL_OPTIONS = TASK_GOALS.map((value) => ({ value, label: GOALS[value].text }));

const WHOM = t('Say whom in your own words, such as a confederate. A newcomer knows nobody here.');
/** What a participant needs from the study, to be able to do the task at all. */
const NEEDS: Partial<Record<TaskDraft['goal'], string>> = {
  pay: WHOM,
  sign_payment: WHOM,
  request: WHOM,
  answer_request: t('Someone must ask them first. A confederate can.'),
  add_passkey: t('They usually need a second device, password manager or security key.'),
  recover: t('They need recovery codes first, so make saving those a task too.'),
};

export function TaskFields(tasks: Editing<TaskDraft[]>): ReactNode {
  return (
    <Rows
      {...tasks}
      titleOf={(number) => t('Task {number}', { number })}
      removeLabelOf={(number) => t('Remove task {number}', { number })}
      addLabel={t('Add a task')}
      most={STUDY_LIMITS.tasks}
      create={newTask}
    >
      {(task) => {
        const field = fieldsOf(task);
        return (
          <>
            <ChoiceField
              label={t('What they must do')}
              hint={NEEDS[task.value.goal]}
              options={GOAL_OPTIONS}
              {...field('goal')}
            />
            <LineField label={t('In your own words')} hint={t('Optional.')} {...field('text')} />
            <DelayField label={t('Wait after sign-up')} {...field('after', 'afterSeconds')} />
          </>
        );
      }}
    </Rows>
  );
}
