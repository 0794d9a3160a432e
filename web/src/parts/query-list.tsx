import type { UseInfiniteQueryResult, UseQueryResult } from '@tanstack/react-query';
import type { Key, ReactNode } from 'react';
import { List, type ListProps } from '../ui/display/list.tsx';
import { LoadMore } from './load-more.tsx';
import { Loaded } from './loaded.tsx';

interface QueryListProps<Item> extends Omit<ListProps<Item>, 'items'> {
  query: UseQueryResult<Item[]> | UseInfiniteQueryResult<Item[]>;
  whenEmpty: ReactNode;
  moreLabel?: string;
  /** Loads more only when asked. For a list with content below it, which endless scrolling would keep out of reach. */
  isManual?: boolean;
}

/** A list from the server, whole or in pages. */
export function QueryList<Item extends { id: Key }>(props: QueryListProps<Item>): ReactNode {
  const { query, whenEmpty, moreLabel, isManual, ...list } = props;
  return (
    <Loaded query={query}>
      {(items) =>
        items.length === 0 ? (
          whenEmpty
        ) : (
          <>
            <List {...list} items={items} />
            {'fetchNextPage' in query && <LoadMore query={query} label={moreLabel} isManual={isManual} />}
          </>
        )
      }
    </Loaded>
  );
}
