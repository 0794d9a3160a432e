import { keepPreviousData, useInfiniteQuery } from '@tanstack/react-query';
import { type ReactNode, useEffect, useEffectEvent, useState } from 'react';
import { useLocation, useSearchParams } from 'wouter';
import { useSession } from '../../api/session.ts';
import { t } from '../../lib/language/messages.ts';
import { useDebounced } from '../../lib/use-debounced.ts';
import { LoadMore } from '../../parts/load-more.tsx';
import { QueryList } from '../../parts/query-list.tsx';
import { Field, USERNAME_INPUT } from '../../ui/controls/field.tsx';
import { Empty } from '../../ui/display/empty.tsx';
import { MovementEntry } from './movement-entry.tsx';
import { walletHref } from './period.tsx';
import { type Days, movementsQuery } from './queries.ts';

const MAX_QUERY_LENGTH = 500;

/** The movements of some days, with a search that is kept in the address. */
export function MovementSearch({ days }: { days: Days }): ReactNode {
  const { me } = useSession();
  const [search] = useSearchParams();
  const [, navigate] = useLocation();
  const query = search.get('q') ?? '';
  const [typed, setTyped] = useState(query);
  const paused = useDebounced(typed);
  const remember = useEffectEvent((q: string) => {
    if (q !== query) navigate(walletHref(search, { q }), { replace: true });
  });
  useEffect(() => remember(paused), [paused]);
  // The back button and the wallet's own link change the address without any typing.
  const follow = useEffectEvent((q: string) => {
    if (q !== paused) setTyped(q);
  });
  useEffect(() => follow(query), [query]);

  const movements = useInfiniteQuery({
    ...movementsQuery(me.id, { ...days, query }),
    placeholderData: keepPreviousData,
  });
  const nothing = query ? (
    <Empty icon="search">
      {days.from || days.to ? t('No movement of these days matches that.') : t('No movement matches that.')}
    </Empty>
  ) : (
    <Empty icon="wallet">{t('Nothing has come in or gone out in this period.')}</Empty>
  );
  return (
    <div className="stack movement-search" data-searching={typed !== '' || undefined}>
      <Field
        type="search"
        label={t('Search movements')}
        placeholder={t('Note, person or amount')}
        hint={query && t('A search narrows only this list, not the balances or the statement.')}
        {...USERNAME_INPUT}
        autoComplete="off"
        dir="auto"
        maxLength={MAX_QUERY_LENGTH}
        value={typed}
        onChange={(event) => setTyped(event.target.value)}
      />
      <QueryList
        query={movements}
        label={t('Movements')}
        whenEmpty={movements.hasNextPage ? <LoadMore query={movements} label={t('Search older')} /> : nothing}
      >
        {(movement) => <MovementEntry movement={movement} />}
      </QueryList>
    </div>
  );
}
