import { useQuery } from '@tanstack/react-query';
import { lazy, type ReactNode, Suspense } from 'react';
import { Route, Router, Switch } from 'wouter';
import { sessionQuery } from '../api/client.ts';
import { SessionContext, useSession } from '../api/session.ts';
import { SlowPromptNotice } from '../features/passkeys/slow-prompt-notice.tsx';
import { NewPasskeyPage } from '../features/sign-in/recovery-pages.tsx';
import { trackNavigation, useEscapedSearch } from '../layout/history.ts';
import { EntryPage, LoadingPage } from '../layout/page.tsx';
import { LoadFailure } from '../parts/loaded.tsx';
import { Toast } from '../ui/display/toast.tsx';
import { ConnectionNotice } from './connection-notice.tsx';
import { ErrorBoundary } from './error-boundary.tsx';
import { Navigation } from './navigation.tsx';
import { SignedInRoutes, SignedOutRoutes } from './routes.tsx';
import { useLiveUpdates } from './use-live-updates.ts';
import { WrongAddressPage } from './wrong-address-page.tsx';

const DebuggerPage = lazy(() => import('../features/debugger/page.tsx'));
const ReferencePage = lazy(() => import('../features/reference/page.tsx'));

export function App(): ReactNode {
  return (
    <Router aroundNav={trackNavigation} searchHook={useEscapedSearch}>
      <ErrorBoundary>
        <Suspense fallback={<LoadingPage />}>
          <Switch>
            <Route path="/app/debugger" component={DebuggerPage} />
            <Route path="/docs" component={ReferencePage} />
            <Route component={Site} />
          </Switch>
        </Suspense>
        <div className="floating">
          <SlowPromptNotice />
          <Toast />
          <ConnectionNotice />
        </div>
      </ErrorBoundary>
    </Router>
  );
}

function Site(): ReactNode {
  const { data, error } = useQuery(sessionQuery);
  if (!data) {
    if (!error) return <LoadingPage />;
    return (
      <EntryPage title="Tessera cannot start">
        <LoadFailure error={error} />
      </EntryPage>
    );
  }
  const { site, me } = data;
  if (!site.origins.includes(location.origin)) return <WrongAddressPage origins={site.origins} />;
  if (site.recovering) return <NewPasskeyPage />;
  if (!me) return <SignedOutRoutes site={site} />;
  return (
    <SessionContext key={me.id} value={{ site, me }}>
      <SignedInApp />
    </SessionContext>
  );
}

function SignedInApp(): ReactNode {
  useLiveUpdates(useSession().me.id);
  return (
    <div className="shell">
      <Navigation />
      <SignedInRoutes />
    </div>
  );
}
