import { type ReactNode, useState } from 'react';
import type { Person } from '../../../../src/client/index.ts';
import { Button } from '../../components/button.tsx';
import { Field, USERNAME_INPUT } from '../../components/field.tsx';
import { Loaded } from '../../components/loaded.tsx';
import { Identity } from '../../components/people.tsx';
import { usePeopleSearch } from '../../lib/use-people-search.ts';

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
        // Enter would send the requests.
        onKeyDown={(event) => event.key === 'Enter' && event.preventDefault()}
      />
      <Loaded query={results}>{offer}</Loaded>
    </>
  );
}
