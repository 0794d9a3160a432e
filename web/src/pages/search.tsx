import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useEffect, useState } from 'react';
import { useSearchParams } from 'wouter';
import type { Person } from '../../../src/client/index.ts';
import { Field, USERNAME_INPUT } from '../components/field.tsx';
import { Loaded } from '../components/loaded.tsx';
import { Page } from '../components/page.tsx';
import { PersonLink } from '../components/people.tsx';
import { useSession } from '../lib/session.ts';

const TYPING_PAUSE_MS = 200;
const TITLES = { people: 'People', pay: 'Pay someone', request: 'Request from someone' };

/** Finds a person. With `?to=pay` or `?to=request`, picking one leads straight to that form. */
export function SearchPage(): ReactNode {
  const { me, queries } = useSession();
  const [search, setSearch] = useSearchParams();
  const to = search.get('to');
  const purpose = to === 'pay' || to === 'request' ? to : 'people';
  const query = search.get('q') ?? '';
  const [typed, setTyped] = useState(query);
  const isSearching = query.trim() !== '';
  const friends = useQuery({ ...queries.friends, enabled: !isSearching });
  const matches = useQuery({ ...queries.search(query), enabled: isSearching });

  // The query lives in the address, so that going back from a profile returns to the same results.
  useEffect(() => {
    if (typed === query) return;
    const timer = setTimeout(
      () => setSearch({ ...(to && { to }), q: typed }, { replace: true }),
      TYPING_PAUSE_MS,
    );
    return () => clearTimeout(timer);
  }, [typed, query, to, setSearch]);

  const list = (found: Person[]): ReactNode => {
    const people = found.filter(({ id }) => purpose === 'people' || id !== me.id);
    if (people.length === 0) {
      return (
        <p className="placeholder">
          {isSearching ? 'Nobody matches that.' : 'No friends yet. Search for someone you know.'}
        </p>
      );
    }
    return (
      <ul className="card list">
        {people.map((person) => (
          <li key={person.id}>
            <PersonLink person={person} href={`/app/${purpose}/${person.id}`} />
          </li>
        ))}
      </ul>
    );
  };

  return (
    <Page title={TITLES[purpose]}>
      <Field
        label="Search by name or username"
        type="search"
        autoComplete="off"
        {...USERNAME_INPUT}
        value={typed}
        onChange={(event) => setTyped(event.target.value)}
      />
      <h2>{isSearching ? 'Results' : 'Your friends'}</h2>
      <Loaded query={isSearching ? matches : friends}>{list}</Loaded>
    </Page>
  );
}
