import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useEffect, useEffectEvent, useState } from 'react';
import { useLocation, useSearchParams } from 'wouter';
import type { MemberQuery } from '../../../../../src/client/index.ts';
import { useSession } from '../../../api/session.ts';
import { t } from '../../../lib/language/messages.ts';
import { useDebounced } from '../../../lib/use-debounced.ts';
import { Field, USERNAME_INPUT } from '../../../ui/controls/field.tsx';
import { Select } from '../../../ui/controls/select.tsx';
import { isOrganiser } from '../access.ts';
import { groupsQuery } from './queries.ts';

export const MAX_QUERY_LENGTH = 200;
const GROUP_PREFIX = 'group:';

const KINDS = [
  { value: 'staff', label: t('Staff'), isAboutMoney: false },
  { value: 'suspended', label: t('Suspended', { context: 'a filter' }), isAboutMoney: false },
  { value: 'shared', label: t('Shared accounts'), isAboutMoney: false },
  { value: 'overdrawn', label: t('Overdrawn'), isAboutMoney: true },
] as const;

const ORDERS = [
  { value: 'name', label: t('Name'), isAboutMoney: false },
  { value: 'newest', label: t('Newest'), isAboutMoney: false },
  { value: 'richest', label: t('Most money'), isAboutMoney: true },
  { value: 'poorest', label: t('Least money'), isAboutMoney: true },
] as const;

function useChoices() {
  const seesMoney = isOrganiser(useSession().me);
  const isOffered = ({ isAboutMoney }: { isAboutMoney: boolean }): boolean => seesMoney || !isAboutMoney;
  return { kinds: KINDS.filter(isOffered), orders: ORDERS.filter(isOffered), hasGroups: seesMoney };
}

/** What the address asks for, without what the viewer may not ask. */
export function useMemberFilter(): MemberQuery {
  const [search] = useSearchParams();
  const { kinds, orders, hasGroups } = useChoices();
  const only = kinds.find(({ value }) => value === search.get('only'))?.value;
  return {
    query: search.get('q') || undefined,
    only,
    group: (hasGroups && !only && search.get('group')) || undefined,
    order: orders.find(({ value }) => value === search.get('order'))?.value ?? 'name',
  };
}

export function MemberFilters(): ReactNode {
  const { me } = useSession();
  const [path, navigate] = useLocation();
  const { query = '', only, group, order = 'name' } = useMemberFilter();
  const { kinds, orders, hasGroups } = useChoices();
  const groups = useQuery({ ...groupsQuery(me), enabled: hasGroups }).data ?? [];
  const groupNames = new Set([...groups.map(({ name }) => name), ...(group ? [group] : [])]);

  function change(changes: Record<string, string>): void {
    const all = { q: query, only: only ?? '', group: group ?? '', order, ...changes };
    const kept = Object.entries(all).filter(([name, value]) => value && `${name}=${value}` !== 'order=name');
    navigate(kept.length > 0 ? `${path}?${new URLSearchParams(kept)}` : path, { replace: true });
  }

  return (
    <div className="member-filters">
      <SearchField query={query} onPause={(q) => change({ q })} />
      <Select
        label={t('Show', { context: 'a filter' })}
        value={group ? `${GROUP_PREFIX}${group}` : (only ?? '')}
        options={[
          { value: '', label: t('Everyone') },
          ...kinds,
          ...[...groupNames].map((name) => ({
            value: `${GROUP_PREFIX}${name}`,
            label: t('Group: {name}', { name }),
          })),
        ]}
        onChange={(value) =>
          change(
            value.startsWith(GROUP_PREFIX)
              ? { only: '', group: value.slice(GROUP_PREFIX.length) }
              : { only: value, group: '' },
          )
        }
      />
      <Select
        label={t('Sort by')}
        value={order}
        options={orders}
        onChange={(value) => change({ order: value })}
      />
    </div>
  );
}

function SearchField({ query, onPause }: { query: string; onPause(typed: string): void }): ReactNode {
  const [typed, setTyped] = useState(query);
  const paused = useDebounced(typed);
  const remember = useEffectEvent((text: string) => text !== query && onPause(text));
  useEffect(() => void remember(paused), [paused]);
  // The back button and the menu change the address without any typing.
  const follow = useEffectEvent((text: string) => text !== paused && setTyped(text));
  useEffect(() => void follow(query), [query]);
  return (
    <Field
      type="search"
      label={t('Search')}
      placeholder={t('Name or username')}
      {...USERNAME_INPUT}
      autoComplete="off"
      dir="auto"
      maxLength={MAX_QUERY_LENGTH}
      value={typed}
      onChange={(event) => setTyped(event.target.value)}
    />
  );
}
