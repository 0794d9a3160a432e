// A design in words, for where it cannot be changed.
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { ArmSettings, Confederate, Study } from '../../../../../../src/client/index.ts';
import { Amount } from '../../../../parts/amount.tsx';
import { Username } from '../../../../parts/person.tsx';
import { Icon } from '../../../../ui/display/icon.tsx';
import { UserText } from '../../../../ui/display/user-text.tsx';
import { copyPathOf, DEEDS, describeDelay, describeTask } from '../wording.ts';
import {
  ARM_CHOICES,
  CHOSEN_SETTINGS,
  describeChoice,
  EXPLANATION_LABEL,
  LIMIT_LABEL,
} from './arm-choices.ts';

export function SettingsSummary({ settings }: { settings: ArmSettings }): ReactNode {
  const { unsignedDailyLimit, explanation } = settings;
  return (
    <ul className="study-lines">
      {CHOSEN_SETTINGS.filter((name) => settings[name] !== undefined).map((name) => (
        <li key={name}>
          {ARM_CHOICES[name].label}: {describeChoice(name, settings[name]).toLowerCase()}
        </li>
      ))}
      {unsignedDailyLimit !== undefined && (
        <li>
          {LIMIT_LABEL}: <Amount of={unsignedDailyLimit} />
        </li>
      )}
      {explanation !== undefined && (
        <li>
          {EXPLANATION_LABEL}: <UserText>{explanation}</UserText>
        </li>
      )}
      <li>{Object.keys(settings).length > 0 ? 'All else as the site' : 'All as the site'}</li>
    </ul>
  );
}

const numbered = <Row,>(rows: Row[] = []) => rows.map((row, place) => ({ ...row, number: place + 1 }));
const after = (cause: string, seconds?: number): string =>
  `${seconds ? `${describeDelay(seconds)} ` : ''}after ${cause}`;

export function FixedParts({ study }: { study: Study }): ReactNode {
  return (
    <section className="card stack study-fixed" aria-label="Fixed parts">
      <h2>
        <Icon name="private" /> Fixed, since people have joined
      </h2>
      {study.arms.map(({ name, weight, settings }) => (
        <div key={name}>
          <h3>
            Arm <UserText>{name}</UserText>, weight {weight}
          </h3>
          <SettingsSummary settings={settings} />
        </div>
      ))}
      <div>
        <h3>Tasks</h3>
        <ol className="study-lines">
          {numbered(study.tasks).map((task) => (
            <li key={task.number}>
              <UserText>{describeTask(task)}</UserText>
              {task.afterSeconds ? `, from ${after('sign-up', task.afterSeconds)}` : ''}
            </li>
          ))}
        </ol>
        {study.tasks.length === 0 && <small>None</small>}
      </div>
      {study.confederates.map((confederate) => (
        <Script key={confederate.username} confederate={confederate} />
      ))}
      <div>
        <h3>Seed</h3>
        <code translate="no">{study.seed}</code>
      </div>
      <p>To change any of these, make a copy. It starts with no participants, and has a link of its own.</p>
      <Link className="button" href={copyPathOf(study.id)}>
        Copy this study
      </Link>
    </section>
  );
}

function Script({ confederate }: { confederate: Confederate }): ReactNode {
  const { steps, answer, answerDelaySeconds } = confederate;
  return (
    <div>
      <h3>
        Confederate <Username person={confederate} />
      </h3>
      <ul className="study-lines">
        {numbered(steps).map(({ number, action, amount, text, afterTask, delaySeconds }) => (
          <li key={number}>
            {DEEDS[action]}, {after(afterTask ? `task ${afterTask}` : 'sign-up', delaySeconds)}
            {amount !== undefined && (
              <>
                : <Amount of={amount} />
              </>
            )}
            {text && (
              <>
                {' '}
                “<UserText>{text}</UserText>”
              </>
            )}
          </li>
        ))}
        {answer && (
          <li>
            {DEEDS[answer]}
            {answerDelaySeconds ? `, after ${describeDelay(answerDelaySeconds)}` : ''}
          </li>
        )}
      </ul>
    </div>
  );
}
