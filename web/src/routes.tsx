import { lazy, type ReactNode, Suspense } from 'react';
import { Redirect, Route, Switch, useSearchParams } from 'wouter';
import type { Site } from '../../src/client/index.ts';
import { LoadingPage } from './components/page.tsx';
import { AccountPage } from './pages/account/overview.tsx';
import { PRIVACY_SECTIONS, SECURITY_SECTIONS } from './pages/account/sections.ts';
import { ActivityPage } from './pages/activity.tsx';
import { FriendsPage } from './pages/friends.tsx';
import { HomePage } from './pages/home.tsx';
import { NotFoundPage } from './pages/not-found.tsx';
import { PayPage } from './pages/pay/pay.tsx';
import { ProfilePage } from './pages/profile.tsx';
import { RecoveryPage } from './pages/recovery.tsx';
import { RequestsPage } from './pages/requests.tsx';
import { SearchPage } from './pages/search.tsx';
import { SignInPage } from './pages/sign-in.tsx';
import { SignUpPage } from './pages/sign-up.tsx';
import { SplitPage } from './pages/split/split.tsx';
import { TransactionPage } from './pages/transaction.tsx';
import { WalletPage } from './pages/wallet/wallet.tsx';
import { WelcomePage } from './pages/welcome.tsx';

const CodePage = lazy(() => import('./pages/code.tsx'));

const withId = (pattern: string): RegExp => new RegExp(`^${pattern.replace(':id', '(?<id>\\d{1,15})')}/?$`);

export function SignedOutRoutes({ site }: { site: Site }): ReactNode {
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

export function SignedInRoutes(): ReactNode {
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
      <Route path="/app/wallet" component={WalletPage} />
      <Route path="/app/code">
        <Suspense fallback={<LoadingPage />}>
          <CodePage />
        </Suspense>
      </Route>
      <Route path="/app/account" component={AccountPage} />
      <Route path="/app/account/statement">
        <Redirect replace to="/app/wallet" />
      </Route>
      {[...PRIVACY_SECTIONS, ...SECURITY_SECTIONS].map(({ path, page }) => (
        <Route key={path} path={path} component={page} />
      ))}
      <Route path={withId('/app/people/:id')}>{({ id }) => <ProfilePage key={id} id={Number(id)} />}</Route>
      <Route path={withId('/app/people/:id/friends')}>
        {({ id }) => <FriendsPage key={id} id={Number(id)} />}
      </Route>
      <Route path={withId('/app/(?<action>pay|request)/:id(?<step>/confirm)?')}>
        {({ action, id, step }) => (
          <PayPage
            key={`${action} ${id} ${step}`}
            id={Number(id)}
            action={action === 'pay' ? 'pay' : 'request'}
            isConfirming={step !== undefined}
          />
        )}
      </Route>
      <Route path={withId('/app/transactions/:id')}>
        {({ id }) => <TransactionPage key={id} id={Number(id)} />}
      </Route>
      <Route component={NotFoundPage} />
    </Switch>
  );
}
