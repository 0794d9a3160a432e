import { useQuery } from '@tanstack/react-query';
import { lazy, type ReactNode, Suspense } from 'react';
import { Redirect, Route, Switch, useSearchParams } from 'wouter';
import type { Site } from '../../src/client/index.ts';
import { Loaded } from './components/loaded.tsx';
import { Navigation } from './components/navigation.tsx';
import { sessionQuery } from './lib/api.ts';
import { SessionContext, useSession } from './lib/session.ts';
import { useLiveUpdates } from './lib/use-live-updates.ts';
import { AccountPage } from './pages/account/overview.tsx';
import { ACCOUNT_SECTIONS } from './pages/account/sections.ts';
import { ActivityPage } from './pages/activity.tsx';
import { FriendsPage } from './pages/friends.tsx';
import { HomePage } from './pages/home.tsx';
import { NotFoundPage } from './pages/not-found.tsx';
import { PayPage } from './pages/pay.tsx';
import { ProfilePage } from './pages/profile.tsx';
import { NewPasskeyPage, RecoveryPage } from './pages/recovery.tsx';
import { RequestsPage } from './pages/requests.tsx';
import { SearchPage } from './pages/search.tsx';
import { SignInPage } from './pages/sign-in.tsx';
import { SignUpPage } from './pages/sign-up.tsx';
import { SplitPage } from './pages/split/split.tsx';
import { TransactionPage } from './pages/transaction.tsx';
import { WelcomePage } from './pages/welcome.tsx';
import { WrongAddressPage } from './pages/wrong-address.tsx';

const DebuggerPage = lazy(() => import('./debugger/page.tsx'));
const ReferencePage = lazy(() => import('./reference/page.tsx'));

export function App(): ReactNode {
  return (
    <Suspense>
      <Switch>
        <Route path="/app/debugger" component={DebuggerPage} />
        <Route path="/docs" component={ReferencePage} />
        <Route component={SiteRoutes} />
      </Switch>
    </Suspense>
  );
}

function SiteRoutes(): ReactNode {
  return (
    <Loaded query={useQuery(sessionQuery)}>
      {({ site, me }) => {
        if (!site.origins.includes(location.origin)) return <WrongAddressPage origins={site.origins} />;
        if (site.recovering) return <NewPasskeyPage />;
        if (!me) return <SignedOutRoutes site={site} />;
        return (
          <SessionContext key={me.id} value={{ site, me }}>
            <Navigation />
            <SignedInRoutes />
          </SessionContext>
        );
      }}
    </Loaded>
  );
}

function SignedOutRoutes({ site }: { site: Site }): ReactNode {
  return (
    <Switch>
      <Route path="/">
        <WelcomePage site={site} />
      </Route>
      <Route path="/login">
        <SignInPage site={site} />
      </Route>
      <Route path="/signup">
        <SignUpPage site={site} />
      </Route>
      <Route path="/recovery" component={RecoveryPage} />
      <Route>
        {() => (
          <Redirect
            replace
            to={`/login?${new URLSearchParams({ next: location.pathname + location.search })}`}
          />
        )}
      </Route>
    </Switch>
  );
}

function SignedInRoutes(): ReactNode {
  useLiveUpdates(useSession().me.id);
  const next = useSearchParams()[0].get('next');
  return (
    <Switch>
      <Route path="/" component={HomePage} />
      <Route path={/^\/(login|signup|recovery|app)\/?$/}>
        <Redirect replace to={next?.startsWith('/app/') ? next : '/'} />
      </Route>
      <Route path="/app/search" component={SearchPage} />
      <Route path="/app/requests" component={RequestsPage} />
      <Route path="/app/activity" component={ActivityPage} />
      <Route path="/app/split" component={SplitPage} />
      <Route path="/app/account" component={AccountPage} />
      {ACCOUNT_SECTIONS.map(({ path, page }) => (
        <Route key={path} path={path} component={page} />
      ))}
      <Route path="/app/people/:id">{({ id }) => <ProfilePage key={id} id={Number(id)} />}</Route>
      <Route path="/app/people/:id/friends">{({ id }) => <FriendsPage key={id} id={Number(id)} />}</Route>
      <Route path="/app/pay/:id">
        {({ id }) => <PayPage key={`pay ${id}`} id={Number(id)} action="pay" />}
      </Route>
      <Route path="/app/request/:id">
        {({ id }) => <PayPage key={`request ${id}`} id={Number(id)} action="request" />}
      </Route>
      <Route path="/app/transactions/:id">{({ id }) => <TransactionPage key={id} id={Number(id)} />}</Route>
      <Route component={NotFoundPage} />
    </Switch>
  );
}
