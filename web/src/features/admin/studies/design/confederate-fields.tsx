import type { ReactNode } from 'react';
import { CONFEDERATE_DEEDS, STUDY_LIMITS } from '../../../../../../src/client/index.ts';
import { t } from '../../../../lib/language/messages.ts';
import { USERNAME_INPUT } from '../../../../ui/controls/field.tsx';
import { DEEDS, taskTitleOf } from '../wording.ts';
import { type ConfederateDraft, newConfederate, newStep, type StepDraft, type TaskDraft } from './draft.ts';
import { AMOUNT_INPUT, ChoiceField, DelayField, type Editing, fieldsOf, LineField, Rows } from './fields.tsx';
import { movesMoney } from './to-design.ts';

const ACTIONS = CONFEDERATE_DEEDS.map((value) => ({ value, label: DEEDS[value] }));
const ANSWERS = [
  { value: '', label: t('Does nothing') },
  { value: 'approve', label: t('Pays') },
  { value: 'deny', label: t('Denies the request') },
] as const;

interface WithTasks {
  tasks: TaskDraft[];
}

export function ConfederateFields({ tasks, ...rows }: Editing<ConfederateDraft[]> & WithTasks): ReactNode {
  return (
    <Rows
      {...rows}
      titleOf={(number) => t('Confederate {number}', { number })}
      removeLabelOf={(number) => t('Remove confederate {number}', { number })}
      addLabel={t('Add a confederate')}
      most={STUDY_LIMITS.confederates}
      create={newConfederate}
    >
      {(confederate) => <Confederate tasks={tasks} {...confederate} />}
    </Rows>
  );
}

function Confederate({ tasks, ...confederate }: Editing<ConfederateDraft> & WithTasks): ReactNode {
  const field = fieldsOf(confederate);
  return (
    <>
      <div className="study-settings">
        <LineField label={t('Name that people see')} required {...field('name')} />
        <LineField
          label={t('Username')}
          hint={t("A new one, or that of another study's confederate.")}
          required
          {...USERNAME_INPUT}
          {...field('username')}
        />
        <LineField
          label={t('Starting balance')}
          hint={t("Leave it empty for enough to make its own steps' payments. Paying requests needs more.")}
          {...AMOUNT_INPUT}
          {...field('balance')}
        />
        <ChoiceField label={t('When asked for money')} options={ANSWERS} {...field('answer')} />
      </div>
      <DelayField label={t('Wait before answering')} {...field('answerDelay', 'answerDelaySeconds')} />
      <Rows
        {...field('steps')}
        titleOf={(number) => t('Step {number}', { number })}
        removeLabelOf={(number) => t('Remove step {number}', { number })}
        addLabel={t('Add a step')}
        most={STUDY_LIMITS.stepsPerConfederate}
        create={newStep}
      >
        {(step) => <Step tasks={tasks} {...step} />}
      </Rows>
    </>
  );
}

function Step({ tasks, ...step }: Editing<StepDraft> & WithTasks): ReactNode {
  const field = fieldsOf(step);
  const { action, afterTaskId } = step.value;
  const causes = [
    { value: '', label: t('Sign-up', { context: 'the event that a step comes after' }) },
    ...tasks.map((task, place) => ({ value: task.id, label: taskTitleOf(task, place) })),
  ];
  if (!causes.some(({ value }) => value === afterTaskId))
    causes.push({ value: afterTaskId, label: t('A task that was removed') });
  return (
    <>
      <div className="study-settings">
        <ChoiceField label={t('What it does')} options={ACTIONS} {...field('action')} />
        <ChoiceField label={t('After')} options={causes} {...field('afterTaskId', 'afterTask')} />
        {movesMoney(step.value) && (
          <LineField label={t('Amount')} required {...AMOUNT_INPUT} {...field('amount')} />
        )}
        {action !== 'befriend' && (
          <LineField
            label={action === 'comment' ? t('Comment', { context: 'noun' }) : t('Note')}
            required
            {...field('text')}
          />
        )}
      </div>
      <DelayField label={t('Wait', { context: 'noun' })} {...field('delay', 'delaySeconds')} />
    </>
  );
}
