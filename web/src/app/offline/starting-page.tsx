import { type ReactNode, useEffect, useState } from 'react';
import { queryClient, sessionQuery } from '../../api/client.ts';
import { hasCode } from '../../api/errors.ts';
import { EntryPage, LoadingPage } from '../../layout/page.tsx';
import { t } from '../../lib/language/messages.ts';
import { sleep } from '../../lib/sleep.ts';
import { LoadFailure } from '../../parts/loaded.tsx';
import { checkSite, RETRY_MS, reloadOnce } from './site-check.ts';

interface StartingPageProps {
  /** Why the server's first answer is missing, once all tries have failed. */
  error: Error | null;
  /** Why the latest try failed. */
  failure: Error | null;
}

/** Shown until the server has said what the site is, and who is signed in. */
export function StartingPage({ error, failure }: StartingPageProps): ReactNode {
  // Each new round of tries forgets the failure, and the page should not flicker.
  const [lastFailure, setLastFailure] = useState(failure);
  if (failure && failure !== lastFailure) setLastFailure(failure);

  if (hasCode(lastFailure, 'network_error')) return <OfflinePage />;
  if (!error) return <LoadingPage />;
  return (
    <EntryPage title={t('This site cannot start')}>
      <LoadFailure error={error} />
    </EntryPage>
  );
}

function OfflinePage(): ReactNode {
  useEffect(() => {
    let isShown = true;
    void reconnect(() => isShown);
    return () => {
      isShown = false;
    };
  }, []);
  return (
    <EntryPage title={t('You are offline')}>
      <p className="lead">{t('Your connection is down, or the site is.')}</p>
      <small>{t('This page opens by itself as soon as there is a connection.')}</small>
    </EntryPage>
  );
}

/**
 * This page may be the service worker's copy of an older version. So the site is checked at least once, even if the app
 * has got through by itself meanwhile.
 */
async function reconnect(isOffline: () => boolean): Promise<void> {
  do {
    await sleep(RETRY_MS);
    const state = await checkSite();
    if (state === 'changed') reloadOnce();
    if (state !== 'unreachable' && isOffline()) await queryClient.refetchQueries(sessionQuery);
  } while (isOffline());
}
