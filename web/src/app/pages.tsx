// Chooses a page from the tables in `routes.tsx`, and sends other addresses to where they belong.

import { type ReactNode, Suspense } from 'react';
import { Redirect, Route, Switch, useSearchParams } from 'wouter';
import type { Site } from '../../../src/client/index.ts';
import { signInAddress } from '../api/end-session.ts';
import { LanguagePicker } from '../features/language/language-picker.tsx';
import { useRecoveryLink } from '../features/sign-in/recovery-link.ts';
import { LoadingPage } from '../layout/page.tsx';
import { onDemand } from '../lib/language/on-demand.ts';
import { NotFoundPage } from './not-found-page.tsx';
import { patternOf } from './path-pattern.ts';
import { SIGNED_IN_ROUTES, SIGNED_OUT_ROUTES } from './routes.tsx';

const SignOutToRecoverPage = onDemand(
  async () => (await import('../features/sign-in/sign-out-to-recover-page.tsx')).SignOutToRecoverPage,
);
export const CONSOLE_PATHS = /^\/app\/admin(\/|$)/i;
export const Console = onDemand(() => import('../features/admin/console.tsx'));

export function SignedOutPages({ site }: { site: Site }): ReactNode {
  return (
    <>
      <LanguagePicker site={site} />
      <Switch>
        {SIGNED_OUT_ROUTES.map(({ path, page: Page }) => (
          <Route key={path} path={path}>
            <Page site={site} />
          </Route>
        ))}
        {/* The entry's state may hold a payment that awaits confirmation, so it goes to the sign-in page and back. */}
        <Route>{() => <Redirect replace to={signInAddress()} state={history.state} />}</Route>
      </Switch>
    </>
  );
}

export function SignedInPages(): ReactNode {
  const next = useSearchParams()[0].get('next');
  const recoveryLink = useRecoveryLink();
  return (
    <Suspense fallback={<LoadingPage />}>
      <Switch>
        {SIGNED_IN_ROUTES.map(({ path, page: Page }) => (
          <Route key={path} path={patternOf(path)}>
            {({ id }) => <Page key={id} id={Number(id)} />}
          </Route>
        ))}
        <Route path={CONSOLE_PATHS}>
          <Console />
        </Route>
        {recoveryLink && (
          <Route path="/recovery">
            <SignOutToRecoverPage link={recoveryLink} />
          </Route>
        )}
        <Route path={/^\/(login|signup|recovery|app)\/?$/}>
          {() => (
            <Redirect replace to={next && /^\/(app\/|\?)/.test(next) ? next : '/'} state={history.state} />
          )}
        </Route>
        <Route path="/app/account/statement">
          <Redirect replace to="/app/wallet" />
        </Route>
        <Route component={NotFoundPage} />
      </Switch>
    </Suspense>
  );
}
