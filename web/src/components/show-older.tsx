import type { UseInfiniteQueryResult } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Button } from './button.tsx';
import { Problem } from './problem.tsx';

export function ShowOlder({
  query,
  label = 'Show older',
}: {
  query: UseInfiniteQueryResult;
  label?: string;
}): ReactNode {
  return (
    <>
      <Problem message={query.isFetchNextPageError ? query.error.message : undefined} />
      {query.hasNextPage && (
        <Button look="quiet" disabled={query.isFetchingNextPage} onClick={() => query.fetchNextPage()}>
          {label}
        </Button>
      )}
    </>
  );
}
