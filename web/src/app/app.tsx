import { useQuery } from '@tanstack/react-query';
import { type ReactNode, Suspense, useEffect } from 'react';
import { Route, Router, Switch } from 'wouter';
import { useClearedReason } from '../api/clearing.ts';
import { sessionQuery } from '../api/client.ts';
import { SessionContext, useSession } from '../api/session.ts';
import { useSignOutTracking } from '../api/signed-out.ts';
import { withRecorder } from '../features/passkeys/measuring.ts';
import { SlowPromptNotice } from '../features/passkeys/slow-prompt-notice.tsx';
import { usePushUpkeep } from '../features/push/use-upkeep.ts';
import { useEscapedSearch } from '../layout/history.ts';
import { LoadingPage } from '../layout/page.tsx';
import { onDemand } from '../lib/language/on-demand.ts';
import { Toast } from '../ui/display/toast.tsx';
import { ActingBar, LeaveLostAccount } from './acting-bar.tsx';
import { ActingGate } from './acting-gate.tsx';
import { ClearedPage } from './cleared-page.tsx';
import { ConnectionNotice } from './connection-notice.tsx';
import { ErrorBoundary } from './error-boundary.tsx';
import { Floating } from './floating.tsx';
import { IdleWarning } from './idle-warning.tsx';
import { Navigation } from './navigation.tsx';
import { StartingPage } from './offline/starting-page.tsx';
import { SignedInPages, SignedOutPages } from './pages.tsx';
import { navigateWhenLoaded } from './preloading.ts';
import { TOOL_ROUTES } from './routes.tsx';
import { SharedSignInBar } from './shared-sign-in-bar.tsx';
import { useKeepAlive } from './use-keep-alive.ts';
import { useLiveUpdates } from './use-live-updates.ts';
import { WrongAddressPage } from './wrong-address-page.tsx';

const NewPasskeyPage = onDemand(
  async () => (await import('../features/sign-in/recovery-pages.tsx')).NewPasskeyPage,
);

export function App(): ReactNode {
  useKeepAlive();
  const clearedReason = useClearedReason();
  if (clearedReason) return <ClearedPage reason={clearedReason} />;
  return (
    <Router aroundNav={navigateWhenLoaded} searchHook={useEscapedSearch}>
      <ErrorBoundary>
        <Suspense fallback={<LoadingPage />}>
          <Switch>
            {TOOL_ROUTES.map(({ path, page }) => (
              <Route key={path} path={path} component={page} />
            ))}
            <Route component={Site} />
          </Switch>
        </Suspense>
        <Floating>
          <IdleWarning />
          <SlowPromptNotice />
          <Toast />
          <ConnectionNotice />
        </Floating>
      </ErrorBoundary>
    </Router>
  );
}

function Site(): ReactNode {
  const { data, error, failureReason } = useQuery(sessionQuery);
  useSignOutTracking(data?.site);
  usePushUpkeep(data?.site, data?.person?.id);
  const participant = data?.site.study?.participant;
  // This also fetches the recorder before a participant's first prompt.
  useEffect(() => {
    if (participant) withRecorder((recorder) => recorder.sendWaiting());
  }, [participant]);
  if (!data) return <StartingPage error={error} failure={failureReason} />;
  const { site, me, person, actingFor, accessLoss } = data;
  if (!site.origins.includes(location.origin)) return <WrongAddressPage origins={site.origins} />;
  if (site.recovering) return <NewPasskeyPage site={site} />;
  if (accessLoss) return <LeaveLostAccount cause={accessLoss} />;
  if (!me || !person) return <SignedOutPages site={site} />;
  return (
    <SessionContext key={me.id} value={{ site, me, person, actingFor }}>
      <SignedInApp />
    </SessionContext>
  );
}

function SignedInApp(): ReactNode {
  const { me, isShared } = useSession();
  useLiveUpdates(me.id);
  return (
    <div className="shell">
      <Navigation />
      {isShared && <SharedSignInBar />}
      <ActingBar />
      <ActingGate>
        <SignedInPages />
      </ActingGate>
    </div>
  );
}
