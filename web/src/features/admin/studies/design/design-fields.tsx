import type { ReactNode } from 'react';
import { STUDY_LIMITS, type Study } from '../../../../../../src/client/index.ts';
import { UserText } from '../../../../ui/display/user-text.tsx';
import { countOf } from '../../counts.ts';
import { Fold } from '../fold.tsx';
import { describeTask } from '../wording.ts';
import { ArmFields } from './arm-fields.tsx';
import { ConfederateFields } from './confederate-fields.tsx';
import type { Draft } from './draft.ts';
import { COUNT_INPUT, type Editing, fieldsOf, LineField, LongField } from './fields.tsx';
import { FixedParts } from './summary.tsx';
import { TaskFields } from './task-fields.tsx';

interface DesignFieldsProps extends Omit<Editing<Draft>, 'path'> {
  /** The study, if people have joined it. */
  fixed: Study | undefined;
}

export function DesignFields({ fixed, ...draft }: DesignFieldsProps): ReactNode {
  const field = fieldsOf({ ...draft, path: '' });
  const { tasks, confederates, capacity, surveyURL, completionCode, debriefing } = draft.value;
  const [firstTask] = tasks;
  const ending = [
    completionCode ? 'One code for all' : 'A code for each',
    surveyURL && 'a survey',
    debriefing && 'a debriefing',
  ];
  return (
    <>
      <div className="card stack">
        <LineField label="Name of the study" hint="Participants see it." required {...field('name')} />
        <LongField
          label="Consent text"
          hint={
            fixed
              ? 'A change is for those who join later. The wording that each person agreed to is kept.'
              : 'Use the wording that your ethics board has approved, and say how to reach you.'
          }
          rows={8}
          required
          {...field('consent')}
        />
      </div>
      {fixed ? (
        <FixedParts study={fixed} />
      ) : (
        <>
          <h2>Arms</h2>
          <div className="card stack">
            <small>Each participant is put into one arm at random, and is never told its name.</small>
            <ArmFields {...field('arms')} />
          </div>
          <h2>More, if you need it</h2>
          <Fold
            isCard
            title="Tasks"
            gist={
              firstTask ? (
                <>
                  <UserText>{describeTask(firstTask)}</UserText>
                  {tasks.length > 1 && `, and ${tasks.length - 1} more`}
                </>
              ) : (
                'None: signing up completes the study'
              )
            }
          >
            <small>A checklist that ticks itself as they do these things, in any order.</small>
            <TaskFields {...field('tasks')} />
          </Fold>
          <Fold
            isCard
            title="Confederates"
            gist={
              confederates.length > 0
                ? countOf(confederates.length, 'scripted account')
                : 'No scripted accounts'
            }
          >
            <small>
              Accounts that look like people, and follow a script with each participant. Disclose them in the
              debriefing.
            </small>
            <ConfederateFields tasks={tasks} {...field('confederates')} />
          </Fold>
        </>
      )}
      <Fold isCard title="The ending" gist={ending.filter(Boolean).join(', ')}>
        <LineField
          label="Survey link"
          hint={
            <>
              Optional. The pseudonym is added as <code translate="no">participant</code>, or wherever you
              write <code translate="no">{'{participant}'}</code>.
            </>
          }
          type="url"
          placeholder="https://"
          {...field('surveyURL')}
        />
        <LineField
          label="Completion code"
          hint="One for everyone, as Prolific asks. Leave it empty to give each participant a random one."
          {...field('completionCode')}
        />
        <LongField
          label="Debriefing"
          hint="Optional. Shown at the end, once they say that they have finished the survey, and after a withdrawal."
          rows={4}
          {...field('debriefing')}
        />
      </Fold>
      <Fold
        isCard
        title={fixed ? 'Capacity' : 'Capacity and seed'}
        gist={capacity ? `Up to ${countOf(Number(capacity), 'participant')}` : 'Open until you close it'}
      >
        <LineField
          label="Capacity"
          hint="Optional. How many may join, counting those who drop out or withdraw."
          {...COUNT_INPUT}
          max={STUDY_LIMITS.participants}
          {...field('capacity')}
        />
        {!fixed && (
          <LineField
            label="Seed"
            hint="The same seed deals out the arms in the same order. A new study without one gets a random one."
            {...field('seed')}
          />
        )}
      </Fold>
    </>
  );
}
