import type { UseInfiniteQueryResult } from '@tanstack/react-query';
import { type ReactNode, useEffect, useRef } from 'react';
import { causeOf } from '../api/errors.ts';
import { t } from '../lib/language/messages.ts';
import { Button } from '../ui/controls/button.tsx';
import { Message } from '../ui/display/message.tsx';

const PREFETCH_MARGIN = '600px';

interface LoadMoreProps {
  query: UseInfiniteQueryResult;
  label?: string;
  isManual?: boolean;
}

/** Loads the next page when the end of a list scrolls near. After a failure, it loads only when it is pressed. */
export function LoadMore({ query, label = t('Show older'), isManual }: LoadMoreProps): ReactNode {
  const button = useRef<HTMLButtonElement>(null);
  const { hasNextPage, isFetching, isError, fetchNextPage } = query;
  useEffect(() => {
    if (isManual || !hasNextPage || isFetching || isError || !button.current) return;
    const observer = new IntersectionObserver(
      (entries) =>
        entries.some(({ isIntersecting }) => isIntersecting) && fetchNextPage({ cancelRefetch: false }),
      { rootMargin: PREFETCH_MARGIN },
    );
    observer.observe(button.current);
    return () => observer.disconnect();
  }, [isManual, hasNextPage, isFetching, isError, fetchNextPage]);
  if (!hasNextPage) return null;
  return (
    <div className={query.isFetchNextPageError ? 'stack load-failure' : 'stack'}>
      {query.isFetchNextPageError && <Message>{causeOf(query.error)}</Message>}
      <Button ref={button} look="quiet" disabled={query.isFetchingNextPage} onClick={() => fetchNextPage()}>
        {query.isFetchingNextPage ? t('Loading…') : label}
      </Button>
    </div>
  );
}
