import type { ReactNode } from 'react';
import type { ErrorParams, RosterAnswer, RosterEntry, RosterInput } from '../../../../../src/client/index.ts';
import { refreshEverything } from '../../../api/client.ts';
import { wordingOf } from '../../../api/errors.ts';
import { t } from '../../../lib/language/messages.ts';
import { rich } from '../../../lib/language/rich.ts';
import { Outcome } from '../../../parts/action-controls.tsx';
import { useAction } from '../../../parts/use-action.ts';
import { Button } from '../../../ui/controls/button.tsx';
import { Caution } from '../../../ui/display/caution.tsx';
import { UserText } from '../../../ui/display/user-text.tsx';
import { admin } from '../queries.ts';
import { Corrections } from './corrections.tsx';
import { PeopleList } from './people-list.tsx';
import type { Preview } from './use-preview.ts';

const SKIPPED_SHOWN_OPEN = 5;

const TOTALS: Record<RosterEntry['status'], (count: number) => ReactNode> = {
  new: (count) => rich('New: <strong>{count, number}</strong>', { count }),
  renewed: (count) => rich('With a card that must be replaced: <strong>{count, number}</strong>', { count }),
  invited: (count) => rich('With a card, which they keep: <strong>{count, number}</strong>', { count }),
  joined: (count) => rich('Already joined: <strong>{count, number}</strong>', { count }),
};

interface ReviewProps {
  preview: Preview;
  input: RosterInput;
  answer: RosterAnswer;
  onImported(people: RosterEntry[]): void;
}

export function Review({ preview, input, answer, onImported }: ReviewProps): ReactNode {
  const { people, skipped } = answer;
  const { reading, isCurrent } = preview;
  const importing = useAction({
    send: () => admin.importRoster(input),
    tookEffect: null,
    ifReplyLost: t('The list may have been imported. Trying again is safe: nobody gets a second card.'),
    refresh: async () => void refreshEverything(),
    onDone: (result) => result && onImported(result.people),
  });
  return (
    <>
      <h2>{t('What each column holds')}</h2>
      <fieldset
        className="card stack"
        aria-label={t('Columns')}
        disabled={importing.isBusy}
        onChange={importing.clear}
      >
        <Corrections answer={answer} input={input} onChange={preview.correct} />
        <Outcome of={reading} />
        {reading.error && <Button onClick={preview.retry}>{t('Try again')}</Button>}
      </fieldset>
      <h2>{t('{count, plural, one {# person} other {# people}}', { count: people.length })}</h2>
      <section className="card stack" aria-label={t('Import', { context: 'noun' })} aria-busy={!isCurrent}>
        <Summary people={people} />
        {skipped.length > 0 && <Skipped lines={skipped} count={answer.skippedCount} />}
        <Outcome of={importing} />
        <div className="actions">
          <Button
            isGuarded
            look="primary"
            disabled={!isCurrent || importing.isBusy || people.length === 0}
            onClick={() => importing.run()}
          >
            {importing.isBusy ? t('Importing…') : t('Import and make cards')}
          </Button>
          <Button look="quiet" disabled={importing.isBusy || reading.isBusy} onClick={preview.discard}>
            {t('Choose another list')}
          </Button>
        </div>
      </section>
      {people.length > 0 && <PeopleList people={people} />}
    </>
  );
}

function Summary({ people }: { people: readonly RosterEntry[] }): ReactNode {
  const [namesake, ...otherNamesakes] = people.filter(({ hasNamesake }) => hasNamesake);
  if (people.length === 0)
    return <p>{t('Nobody was found. Check the columns, and the line of the headings.')}</p>;
  return (
    <>
      <div role="status">
        {Object.entries(TOTALS).map(([status, describe]) => {
          const count = people.filter((person) => person.status === status).length;
          return count > 0 && <p key={status}>{describe(count)}</p>;
        })}
      </div>
      {namesake && (
        <Caution>
          {otherNamesakes.length === 0
            ? t('An earlier list has the same name as line {line}.', { line: namesake.line })
            : t(
                'An earlier list has the same name as line {line} and {count, plural, one {# more} other {# more}}.',
                { line: namesake.line, count: otherNamesakes.length },
              )}{' '}
          {t(
            "That counts as another person, who gets a card of their own. To change someone's group, correct their whole list and import that.",
          )}
        </Caution>
      )}
    </>
  );
}

function Skipped({ lines, count }: { lines: RosterAnswer['skipped']; count: number }): ReactNode {
  // A line without `params` is the last, which stands for all that are not listed.
  const refusalOf = (params: ErrorParams = { more: count - lines.length }) => ({
    code: params.field ? 'invalid_field' : 'skipped_line',
    field: params.field?.toString(),
    params,
  });
  return (
    <details className="skipped" open={lines.length <= SKIPPED_SHOWN_OPEN}>
      <summary>{t('What was skipped')}</summary>
      {lines.map(({ line, error, params }) => (
        <p key={`${line} ${error}`}>
          {line > 0 && <strong>{t('Line {line}:', { line })} </strong>}
          <UserText>{wordingOf(refusalOf(params), error)}</UserText>
        </p>
      ))}
    </details>
  );
}
