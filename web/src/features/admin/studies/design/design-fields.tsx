import type { ReactNode } from 'react';
import { STUDY_LIMITS, type Study } from '../../../../../../src/client/index.ts';
import { t } from '../../../../lib/language/messages.ts';
import { rich } from '../../../../lib/language/rich.ts';
import { UserText } from '../../../../ui/display/user-text.tsx';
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
    completionCode ? t('One code for all') : t('A code for each'),
    surveyURL && t('A survey'),
    debriefing && t('A debriefing'),
  ];
  return (
    <>
      <div className="card stack">
        <LineField
          label={t('Name of the study')}
          hint={t('Participants see it.')}
          required
          {...field('name')}
        />
        <LongField
          label={t('Consent text')}
          hint={
            fixed
              ? t('A change is for those who join later. The wording that each person agreed to is kept.')
              : t('Use the wording that your ethics board has approved, and say how to reach you.')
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
          <h2>{t('Arms')}</h2>
          <div className="card stack">
            <small>{t('Each participant is put into one arm at random, and is never told its name.')}</small>
            <ArmFields {...field('arms')} />
          </div>
          <h2>{t('More, if you need it')}</h2>
          <Fold
            isCard
            title={t('Tasks')}
            gist={
              firstTask ? (
                <>
                  <UserText>{describeTask(firstTask)}</UserText>
                  {tasks.length > 1 &&
                    ` · ${t('{count, plural, one {# more task} other {# more tasks}}', { count: tasks.length - 1 })}`}
                </>
              ) : (
                t('None: signing up completes the study')
              )
            }
          >
            <small>{t('A checklist that ticks itself as they do these things, in any order.')}</small>
            <TaskFields {...field('tasks')} />
          </Fold>
          <Fold
            isCard
            title={t('Confederates')}
            gist={t(
              '{count, plural, =0 {No scripted accounts} one {# scripted account} other {# scripted accounts}}',
              { count: confederates.length },
            )}
          >
            <small>
              {t(
                'Accounts that look like people, and follow a script with each participant. Disclose them in the debriefing.',
              )}
            </small>
            <ConfederateFields tasks={tasks} {...field('confederates')} />
          </Fold>
        </>
      )}
      <Fold isCard title={t('The ending')} gist={ending.filter(Boolean).join(' · ')}>
        <LineField
          label={t('Survey link')}
          hint={rich(
            "Optional. The pseudonym is added as <name>participant</name>, or wherever you write <name>'{participant}'</name>.",
            { name: (text) => <code translate="no">{text}</code> },
          )}
          type="url"
          // Not translated: it is the start of an address.
          placeholder="https://"
          {...field('surveyURL')}
        />
        <LineField
          label={t('Completion code')}
          hint={t(
            'One for everyone, as Prolific asks. Leave it empty to give each participant a random one.',
          )}
          {...field('completionCode')}
        />
        <LongField
          label={t('Debriefing')}
          hint={t(
            'Optional. Shown at the end, once they say that they have finished the survey, and after a withdrawal.',
          )}
          rows={4}
          {...field('debriefing')}
        />
      </Fold>
      <Fold
        isCard
        title={fixed ? t('Capacity') : t('Capacity and seed')}
        gist={
          capacity
            ? t('Up to {count, plural, one {# participant} other {# participants}}', {
                count: Number(capacity),
              })
            : t('Open until you close it')
        }
      >
        <LineField
          label={t('Capacity')}
          hint={t('Optional. How many may join, counting those who drop out or withdraw.')}
          {...COUNT_INPUT}
          max={STUDY_LIMITS.participants}
          {...field('capacity')}
        />
        {!fixed && (
          <LineField
            label={t('Seed')}
            hint={t(
              'The same seed deals out the arms in the same order. A new study without one gets a random one.',
            )}
            {...field('seed')}
          />
        )}
      </Fold>
    </>
  );
}
