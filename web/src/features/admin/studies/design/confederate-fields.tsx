import type { ReactNode } from 'react';
import { CONFEDERATE_DEEDS, STUDY_LIMITS } from '../../../../../../src/client/index.ts';
import { USERNAME_INPUT } from '../../../../ui/controls/field.tsx';
import { DEEDS, describeTask } from '../wording.ts';
import { type ConfederateDraft, newConfederate, newStep, type StepDraft, type TaskDraft } from './draft.ts';
import { AMOUNT_INPUT, ChoiceField, DelayField, type Editing, fieldsOf, LineField, Rows } from './fields.tsx';
import { movesMoney } from './to-design.ts';

const ACTIONS = CONFEDERATE_DEEDS.map((value) => ({ value, label: DEEDS[value] }));
const ANSWERS = [
  { value: '', label: 'Does nothing' },
  { value: 'approve', label: 'Pays' },
  { value: 'deny', label: 'Denies the request' },
] as const;

interface WithTasks {
  tasks: TaskDraft[];
}

export function ConfederateFields({ tasks, ...rows }: Editing<ConfederateDraft[]> & WithTasks): ReactNode {
  return (
    <Rows
      {...rows}
      noun="Confederate"
      addLabel="Add a confederate"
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
        <LineField label="Name that people see" required {...field('name')} />
        <LineField
          label="Username"
          hint="A new one, or that of another study's confederate."
          required
          {...USERNAME_INPUT}
          {...field('username')}
        />
        <LineField
          label="Starting balance"
          hint="Leave it empty for enough to make its own steps' payments. Paying requests needs more."
          {...AMOUNT_INPUT}
          {...field('balance')}
        />
        <ChoiceField label="When asked for money" options={ANSWERS} {...field('answer')} />
      </div>
      <DelayField label="Wait before answering" {...field('answerDelay', 'answerDelaySeconds')} />
      <Rows
        {...field('steps')}
        noun="Step"
        addLabel="Add a step"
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
    { value: '', label: 'Sign-up' },
    ...tasks.map((task, place) => ({ value: task.id, label: `Task ${place + 1}: ${describeTask(task)}` })),
  ];
  if (!causes.some(({ value }) => value === afterTaskId))
    causes.push({ value: afterTaskId, label: 'A task that was removed' });
  return (
    <>
      <div className="study-settings">
        <ChoiceField label="What it does" options={ACTIONS} {...field('action')} />
        <ChoiceField label="After" options={causes} {...field('afterTaskId', 'afterTask')} />
        {movesMoney(step.value) && (
          <LineField label="Amount" required {...AMOUNT_INPUT} {...field('amount')} />
        )}
        {action !== 'befriend' && (
          <LineField label={action === 'comment' ? 'Comment' : 'Note'} required {...field('text')} />
        )}
      </div>
      <DelayField label="Wait" {...field('delay', 'delaySeconds')} />
    </>
  );
}
