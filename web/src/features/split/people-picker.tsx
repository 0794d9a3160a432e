import { type ReactNode, useState } from 'react';
import type { Person } from '../../../../src/client/index.ts';
import { Loaded } from '../../parts/loaded.tsx';
import { Identity } from '../../parts/person.tsx';
import { Button } from '../../ui/controls/button.tsx';
import { Field, USERNAME_INPUT } from '../../ui/controls/field.tsx';
import { usePeopleSearch } from '../people/use-people-search.ts';

const MAX_OFFERED = 6;

/** Offers friends, or the matches of a search. */
export function PeoplePicker({
  takenIds,
  onPick,
}: {
  takenIds: number[];
  onPick(person: Person): void;
}): ReactNode {
  const [typed, setTyped] = useState('');
  const [query, results] = usePeopleSearch(typed);

  function offer(found: Person[]): ReactNode {
    const people = found.filter(({ id }) => !takenIds.includes(id)).slice(0, MAX_OFFERED);
    if (people.length === 0) return query !== '' && <small>Nobody else matches that.</small>;
    return (
      <ul className="rows" aria-label="People to add">
        {people.map((person) => (
          <li key={person.id} className="person">
            <Identity person={person} />
            <Button
              aria-label={`Add @${person.username}`}
              onClick={() => {
                onPick(person);
                setTyped('');
              }}
            >
              Add
            </Button>
          </li>
        ))}
      </ul>
    );
  }

  return (
    <>
      <Field
        label="Find people to split with"
        type="search"
        autoComplete="off"
        {...USERNAME_INPUT}
        value={typed}
        onChange={(event) => setTyped(event.target.value)}
        // Enter in this field would otherwise submit the surrounding form, and send the requests.
        onKeyDown={(event) => event.key === 'Enter' && event.preventDefault()}
      />
      <Loaded query={results}>{offer}</Loaded>
    </>
  );
}
