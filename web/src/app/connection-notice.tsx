import { notifyManager, onlineManager } from '@tanstack/react-query';
import { type ReactNode, useSyncExternalStore } from 'react';
import { queryClient, retryFailedQueries, sessionQuery } from '../api/client.ts';
import { causeOf, hasCode, isNotFound } from '../api/errors.ts';
import { t } from '../lib/language/messages.ts';
import { Button } from '../ui/controls/button.tsx';

const onConnectionChange = (listener: () => void): (() => void) => onlineManager.subscribe(listener);
const onQueryChange = (listener: () => void): (() => void) =>
  queryClient.getQueryCache().subscribe(notifyManager.batchCalls(listener));

/** Pages deal with what is gone and with an ended sign-in themselves, as with a query that has `meta.isOptional`. */
function firstFailedRead(): Error | undefined {
  for (const { state, meta, queryKey } of queryClient.getQueryCache().findAll({ type: 'active' })) {
    // Until the app has started, the whole page says what is wrong.
    if (queryKey[0] === sessionQuery.queryKey[0] && !state.data) continue;
    const { error } = state;
    if (error && !meta?.isOptional && !isNotFound(error) && !hasCode(error, 'not_signed_in')) return error;
  }
  return undefined;
}

/** Says when any of the page's reads has failed, so that nothing is silently missing or stale. */
export function ConnectionNotice(): ReactNode {
  const isOnline = useSyncExternalStore(onConnectionChange, () => onlineManager.isOnline());
  const error = useSyncExternalStore(onQueryChange, firstFailedRead);
  return (
    <div aria-live="polite">
      {(error || !isOnline) && (
        <p className="connection-notice" role="status">
          {!error || !isOnline ? t('No connection.') : causeOf(error)}{' '}
          {t('This page may be incomplete or out of date.')}{' '}
          {isOnline && (
            <Button look="text" onClick={retryFailedQueries}>
              {t('Refresh')}
            </Button>
          )}
        </p>
      )}
    </div>
  );
}
