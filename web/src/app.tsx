import { useQuery } from '@tanstack/react-query';
import { lazy, type ReactNode, Suspense } from 'react';
import { Route, Router, Switch } from 'wouter';
import { Button } from './components/button.tsx';
import { ConnectionNotice } from './components/connection-notice.tsx';
import { CrashGuard } from './components/crash-guard.tsx';
import { Navigation } from './components/navigation.tsx';
import { EntryPage, LoadingPage } from './components/page.tsx';
import { Problem } from './components/problem.tsx';
import { sessionQuery } from './lib/api.ts';
import { markEntries, useEscapedSearch } from './lib/history.ts';
import { SessionContext, useSession } from './lib/session.ts';
import { useLiveUpdates } from './lib/use-live-updates.ts';
import { NewPasskeyPage } from './pages/recovery.tsx';
import { WrongAddressPage } from './pages/wrong-address.tsx';
import { SignedInRoutes, SignedOutRoutes } from './routes.tsx';

const DebuggerPage = lazy(() => import('./debugger/page.tsx'));
const ReferencePage = lazy(() => import('./reference/page.tsx'));

export function App(): ReactNode {
  return (
    <Router aroundNav={markEntries} searchHook={useEscapedSearch}>
      <CrashGuard>
        <Suspense fallback={<LoadingPage />}>
          <Switch>
            <Route path="/app/debugger" component={DebuggerPage} />
            <Route path="/docs" component={ReferencePage} />
            <Route component={Site} />
          </Switch>
        </Suspense>
      </CrashGuard>
    </Router>
  );
}

function Site(): ReactNode {
  const { data, error, refetch } = useQuery(sessionQuery);
  if (!data && !error) return <LoadingPage />;
  if (!data) {
    return (
      <EntryPage title="Tessera cannot start">
        <Problem message={error?.message} />
        <Button onClick={() => refetch()}>Try again</Button>
      </EntryPage>
    );
  }
  const { site, me } = data;
  if (!site.origins.includes(location.origin)) return <WrongAddressPage origins={site.origins} />;
  if (site.recovering) return <NewPasskeyPage />;
  if (!me) return <SignedOutRoutes site={site} />;
  return (
    <SessionContext key={me.id} value={{ site, me }}>
      <SignedInApp isServerSilent={error !== null} />
    </SessionContext>
  );
}

function SignedInApp({ isServerSilent }: { isServerSilent: boolean }): ReactNode {
  useLiveUpdates(useSession().me.id);
  return (
    <div className="shell">
      <Navigation />
      <SignedInRoutes />
      <ConnectionNotice isServerSilent={isServerSilent} />
    </div>
  );
}
