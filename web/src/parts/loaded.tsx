import type { ReactNode } from 'react';
import { retryFailedQueries } from '../api/client.ts';
import { causeOf, hasCode, isNotFound } from '../api/errors.ts';
import { t } from '../lib/language/messages.ts';
import { Button } from '../ui/controls/button.tsx';
import { Loading } from '../ui/display/loading.tsx';
import { Message } from '../ui/display/message.tsx';

interface LoadedProps<T> {
  query: { data: T | undefined; error: Error | null };
  children(data: T): ReactNode;
}

/**
 * Shows a query's data, a loading placeholder, or its error. Data that is already loaded stays on screen when a refetch
 * fails, unless the server answers 404. `ConnectionNotice` then says that it may be out of date.
 */
export function Loaded<T>({ query: { data, error }, children }: LoadedProps<T>): ReactNode {
  if (data !== undefined && !isNotFound(error)) return children(data);
  return error ? <LoadFailure error={error} /> : <Loading />;
}

export function LoadFailure({ error }: { error: Error }): ReactNode {
  return (
    <div className="stack load-failure">
      <Message>
        {hasCode(error, 'user_not_found') ? t('This person cannot be found.') : causeOf(error)}
      </Message>
      {!isNotFound(error) && <Button onClick={retryFailedQueries}>{t('Try again')}</Button>}
    </div>
  );
}
