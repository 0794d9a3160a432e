import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useEffect, useEffectEvent, useState } from 'react';
import { Link, useSearchParams } from 'wouter';
import type { Person } from '../../../../src/client/index.ts';
import { withoutRepeats } from '../../api/paging.ts';
import { useMay } from '../../api/permissions.ts';
import { useSession } from '../../api/session.ts';
import { Page } from '../../layout/page.tsx';
import { t } from '../../lib/language/messages.ts';
import { LoadMore } from '../../parts/load-more.tsx';
import { Loaded } from '../../parts/loaded.tsx';
import { PersonLink } from '../../parts/person.tsx';
import { Field, USERNAME_INPUT } from '../../ui/controls/field.tsx';
import { Empty } from '../../ui/display/empty.tsx';
import { Icon } from '../../ui/display/icon.tsx';
import { List } from '../../ui/display/list.tsx';
import { Loading } from '../../ui/display/loading.tsx';
import { contactsQuery } from './queries.ts';
import { usePeopleSearch } from './use-people-search.ts';

const TITLES = { people: t('People'), pay: t('Pay someone'), request: t('Request from someone') };
/** The server gives no more than this for one search. */
const MOST_MATCHES = 1000;
const NO_FRIENDS = (
  <Empty icon="friends" action={{ href: '/app/code', label: t('Show my code') }}>
    {t('No friends yet. Search for someone you know, or let them scan your code.')}
  </Empty>
);

type Purpose = keyof typeof TITLES;

/** Finds a person. With `?to=pay` or `?to=request`, picking one leads straight to that form. */
export function SearchPage(): ReactNode {
  const to = useSearchParams()[0].get('to');
  const mayPick = useMay(to === 'pay' ? 'pay' : 'request');
  const purpose = mayPick && (to === 'pay' || to === 'request') ? to : 'people';
  return (
    <Page key={purpose} title={TITLES[purpose]} parent={purpose === 'people' ? undefined : '/'}>
      <Search purpose={purpose} />
    </Page>
  );
}

function Search({ purpose }: { purpose: Purpose }): ReactNode {
  const { me, site } = useSession();
  const [search, setSearch] = useSearchParams();
  const [typed, setTyped] = useState(search.get('q') ?? '');
  const [query, results] = usePeopleSearch(typed);
  const isPicker = purpose !== 'people';
  const recent = useQuery({ ...contactsQuery(me.id), enabled: isPicker });

  // The query goes into the address, so that going back from a profile returns to the same results.
  const remember = useEffectEvent((q: string) => {
    if (q !== (search.get('q') ?? ''))
      setSearch({ ...(isPicker && { to: purpose }), ...(q && { q }) }, { replace: true });
  });
  useEffect(() => remember(query), [query]);

  function list(found: Person[]): ReactNode {
    const offered = query === '' && isPicker ? withoutRepeats([...(recent.data ?? []), ...found]) : found;
    const people = offered.filter(({ id }) => !isPicker || id !== me.id);
    if (people.length === 0 && query === '') return NO_FRIENDS;
    if (people.length === 0)
      return (
        <Empty icon="search">
          {found.length > 0 ? t('Only you match that.') : t('Nobody matches that.')}
        </Empty>
      );
    return (
      <>
        {query !== '' && results.hasNextPage && <small>{t('There are more matches than are shown.')}</small>}
        <List label={t('People')} items={people}>
          {(person) => <PersonLink person={person} href={`/app/${purpose}/${person.id}`} />}
        </List>
        <LoadMore query={results} label={t('Show more')} isManual={query !== ''} />
        {query !== '' && found.length === MOST_MATCHES && (
          <small>{t('A search shows at most 1,000 people.')}</small>
        )}
      </>
    );
  }

  return (
    <>
      <Field
        label={t('Search by name or username')}
        type="search"
        dir="auto"
        autoComplete="off"
        {...USERNAME_INPUT}
        value={typed}
        onChange={(event) => setTyped(event.target.value)}
      />
      {site.shop && !isPicker && (
        <Link className="button quiet" href={`/app/shop${query && `?${new URLSearchParams({ q: query })}`}`}>
          <Icon name="shop" /> {query === '' ? t('Browse the shop') : t('Search the shop')}
        </Link>
      )}
      <h2>{query !== '' ? t('Results') : isPicker ? t('Recent people and friends') : t('Your friends')}</h2>
      {/* Recent people come first, so the friends wait for them and are not pushed down. */}
      {query === '' && recent.isLoading ? <Loading /> : <Loaded query={results}>{list}</Loaded>}
    </>
  );
}
