import type { ReactNode } from 'react';
import type { RosterAnswer, RosterEntry, RosterInput } from '../../../../../src/client/index.ts';
import { refreshEverything } from '../../../api/client.ts';
import { Outcome } from '../../../parts/action-controls.tsx';
import { useAction } from '../../../parts/use-action.ts';
import { Button } from '../../../ui/controls/button.tsx';
import { Caution } from '../../../ui/display/caution.tsx';
import { UserText } from '../../../ui/display/user-text.tsx';
import { countPeople } from '../counts.ts';
import { admin } from '../queries.ts';
import { Corrections } from './corrections.tsx';
import { PeopleList } from './people-list.tsx';
import type { Preview } from './use-preview.ts';

const SKIPPED_SHOWN_OPEN = 5;

const STATUS_LABELS = [
  ['new', 'New'],
  ['renewed', 'With a card that must be replaced'],
  ['invited', 'With a card, which they keep'],
  ['joined', 'Already joined'],
] as const;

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
    ifReplyLost: 'The list may have been imported. Trying again is safe: nobody gets a second card.',
    refresh: async () => void refreshEverything(),
    onDone: (result) => result && onImported(result.people),
  });
  return (
    <>
      <h2>What each column holds</h2>
      <fieldset
        className="card stack"
        aria-label="Columns"
        disabled={importing.isBusy}
        onChange={importing.clear}
      >
        <Corrections answer={answer} input={input} onChange={preview.correct} />
        <Outcome of={reading} />
        {reading.error && <Button onClick={preview.retry}>Try again</Button>}
      </fieldset>
      <h2>{countPeople(people.length)}</h2>
      <section className="card stack" aria-label="Import" aria-busy={!isCurrent}>
        <Summary people={people} />
        {skipped.length > 0 && <Skipped lines={skipped} />}
        <Outcome of={importing} />
        <div className="actions">
          <Button
            isGuarded
            look="primary"
            disabled={!isCurrent || importing.isBusy || people.length === 0}
            onClick={() => importing.run()}
          >
            {importing.isBusy ? 'Importing…' : 'Import and make cards'}
          </Button>
          <Button look="quiet" disabled={importing.isBusy || reading.isBusy} onClick={preview.discard}>
            Choose another list
          </Button>
        </div>
      </section>
      {people.length > 0 && <PeopleList people={people} />}
    </>
  );
}

function Summary({ people }: { people: readonly RosterEntry[] }): ReactNode {
  const [namesake, ...otherNamesakes] = people.filter(({ hasNamesake }) => hasNamesake);
  if (people.length === 0) return <p>Nobody was found. Check the columns, and the line of the headings.</p>;
  return (
    <>
      <div role="status">
        {STATUS_LABELS.map(([status, label]) => {
          const count = people.filter((person) => person.status === status).length;
          return (
            count > 0 && (
              <p key={status}>
                {label}: <strong>{count.toLocaleString()}</strong>
              </p>
            )
          );
        })}
      </div>
      {namesake && (
        <Caution>
          An earlier list has the same name as line {namesake.line}
          {otherNamesakes.length > 0 && ` and ${otherNamesakes.length.toLocaleString()} more`}. That counts as
          another person, who gets a card of their own. To change someone's group, correct their whole list
          and import that.
        </Caution>
      )}
    </>
  );
}

function Skipped({ lines }: { lines: RosterAnswer['skipped'] }): ReactNode {
  return (
    <details className="skipped" open={lines.length <= SKIPPED_SHOWN_OPEN}>
      <summary>What was skipped</summary>
      {lines.map(({ line, error }) => (
        <p key={`${line} ${error}`}>
          {line > 0 && <strong>Line {line}: </strong>}
          <UserText>{error}</UserText>
        </p>
      ))}
    </details>
  );
}
