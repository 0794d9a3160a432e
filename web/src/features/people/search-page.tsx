import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useEffect, useEffectEvent, useState } from 'react';
import { useSearchParams } from 'wouter';
import type { Person } from '../../../../src/client/index.ts';
import { useSession } from '../../api/session.ts';
import { Page } from '../../layout/page.tsx';
import { Loaded } from '../../parts/loaded.tsx';
import { PersonLink } from '../../parts/person.tsx';
import { Field, USERNAME_INPUT } from '../../ui/controls/field.tsx';
import { Empty } from '../../ui/display/empty.tsx';
import { List } from '../../ui/display/list.tsx';
import { contactsQuery } from './queries.ts';
import { usePeopleSearch } from './use-people-search.ts';

const TITLES = { people: 'People', pay: 'Pay someone', request: 'Request from someone' };

type Purpose = keyof typeof TITLES;

/** Finds a person. With `?to=pay` or `?to=request`, picking one leads straight to that form. */
export function SearchPage(): ReactNode {
  const to = useSearchParams()[0].get('to');
  const purpose = to === 'pay' || to === 'request' ? to : 'people';
  return (
    <Page key={purpose} title={TITLES[purpose]} parent={purpose === 'people' ? undefined : '/'}>
      <Search purpose={purpose} />
    </Page>
  );
}

function Search({ purpose }: { purpose: Purpose }): ReactNode {
  const { me } = useSession();
  const [search, setSearch] = useSearchParams();
  const [typed, setTyped] = useState(search.get('q') ?? '');
  const [query, results] = usePeopleSearch(typed);
  const recent = useQuery({ ...contactsQuery(me.id), enabled: purpose !== 'people' }).data;

  // The query goes into the address, so that going back from a profile returns to the same results.
  const remember = useEffectEvent((q: string) => {
    if (q !== (search.get('q') ?? ''))
      setSearch({ ...(purpose !== 'people' && { to: purpose }), ...(q && { q }) }, { replace: true });
  });
  useEffect(() => remember(query), [query]);

  function list(found: Person[]): ReactNode {
    const offered = query === '' && purpose !== 'people' ? [...(recent ?? []), ...found] : found;
    const people = [...new Map(offered.map((person) => [person.id, person])).values()].filter(
      ({ id }) => purpose === 'people' || id !== me.id,
    );
    if (people.length > 0)
      return (
        <List label="People" items={people}>
          {(person) => <PersonLink person={person} href={`/app/${purpose}/${person.id}`} />}
        </List>
      );
    return query === '' ? (
      <Empty icon="friends" action={{ href: '/app/code', label: 'Show my code' }}>
        No friends yet. Search for someone you know, or let them scan your code.
      </Empty>
    ) : (
      <Empty icon="search">Nobody matches that.</Empty>
    );
  }

  return (
    <>
      <Field
        label="Search by name or username"
        type="search"
        dir="auto"
        autoComplete="off"
        {...USERNAME_INPUT}
        value={typed}
        onChange={(event) => setTyped(event.target.value)}
      />
      <h2>
        {query !== '' ? 'Results' : purpose === 'people' ? 'Your friends' : 'Recent people and friends'}
      </h2>
      <Loaded query={results}>{list}</Loaded>
    </>
  );
}
