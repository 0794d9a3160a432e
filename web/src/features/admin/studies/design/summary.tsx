// A design in words, for where it cannot be changed.
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { ArmSettings, Confederate, Study } from '../../../../../../src/client/index.ts';
import { t } from '../../../../lib/language/messages.ts';
import { rich, richLabelled } from '../../../../lib/language/rich.ts';
import { Amount } from '../../../../parts/amount.tsx';
import { Username } from '../../../../parts/person.tsx';
import { Icon } from '../../../../ui/display/icon.tsx';
import { UserText } from '../../../../ui/display/user-text.tsx';
import { copyPathOf, DEEDS, describeDelay, describeTask } from '../wording.ts';
import { describeChoices, EXPLANATION_LABEL, LIMIT_LABEL } from './arm-choices.ts';

export function SettingsSummary({ settings }: { settings: ArmSettings }): ReactNode {
  const { unsignedDailyLimit, explanation } = settings;
  return (
    <ul className="study-lines">
      {describeChoices(settings).map((line) => (
        <li key={line}>{line}</li>
      ))}
      {unsignedDailyLimit !== undefined && (
        <li>{richLabelled(LIMIT_LABEL, <Amount of={unsignedDailyLimit} />)}</li>
      )}
      {explanation !== undefined && (
        <li>{richLabelled(EXPLANATION_LABEL, <UserText>{explanation}</UserText>)}</li>
      )}
      <li>{Object.keys(settings).length > 0 ? t('All else as the site') : t('All as the site')}</li>
    </ul>
  );
}

const numbered = <Row,>(rows: Row[] = []) => rows.map((row, place) => ({ ...row, number: place + 1 }));

function describeStart(afterTask: number | undefined, seconds: number | undefined): string {
  if (!seconds) return afterTask ? t('After task {number}', { number: afterTask }) : t('After sign-up');
  const duration = describeDelay(seconds);
  return afterTask
    ? t('{duration} after task {number}', { duration, number: afterTask })
    : t('{duration} after sign-up', { duration });
}

export function FixedParts({ study }: { study: Study }): ReactNode {
  return (
    <section className="card stack study-fixed" aria-label={t('Fixed parts')}>
      <h2>
        <Icon name="private" /> {t('Fixed, since people have joined')}
      </h2>
      {study.arms.map(({ name, weight, settings }) => (
        <div key={name}>
          <h3>{rich('Arm {name}, weight {weight}', { name: <UserText>{name}</UserText>, weight })}</h3>
          <SettingsSummary settings={settings} />
        </div>
      ))}
      <div>
        <h3>{t('Tasks')}</h3>
        <ol className="study-lines">
          {numbered(study.tasks).map((task) => (
            <li key={task.number}>
              <UserText>{describeTask(task)}</UserText>
              {task.afterSeconds
                ? ` · ${t('Opens {duration} after sign-up', { duration: describeDelay(task.afterSeconds) })}`
                : ''}
            </li>
          ))}
        </ol>
        {study.tasks.length === 0 && <small>{t('None', { context: 'tasks' })}</small>}
      </div>
      {study.confederates.map((confederate) => (
        <Script key={confederate.username} confederate={confederate} />
      ))}
      <div>
        <h3>{t('Seed')}</h3>
        <code translate="no">{study.seed}</code>
      </div>
      <p>
        {t('To change any of these, make a copy. It starts with no participants, and has a link of its own.')}
      </p>
      <Link className="button" href={copyPathOf(study.id)}>
        {t('Copy this study')}
      </Link>
    </section>
  );
}

function Script({ confederate }: { confederate: Confederate }): ReactNode {
  const { steps, answer, answerDelaySeconds } = confederate;
  return (
    <div>
      <h3>{rich('Confederate {username}', { username: <Username person={confederate} /> })}</h3>
      <ul className="study-lines">
        {numbered(steps).map(({ number, action, amount, text, afterTask, delaySeconds }) => (
          <li key={number}>
            {DEEDS[action]} · {describeStart(afterTask, delaySeconds)}
            {amount !== undefined && (
              <>
                : <Amount of={amount} />
              </>
            )}
            {text && <> {rich('“{text}”', { text: <UserText>{text}</UserText> })}</>}
          </li>
        ))}
        {answer && (
          <li>
            {DEEDS[answer]}
            {answerDelaySeconds
              ? ` · ${t('Waits {duration} first', { duration: describeDelay(answerDelaySeconds) })}`
              : ''}
          </li>
        )}
      </ul>
    </div>
  );
}
