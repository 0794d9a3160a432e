// The way into everything under /app/admin. It is loaded on demand, so that members never download the console.
import { type ReactNode, Suspense } from 'react';
import { Redirect, Route, Switch } from 'wouter';
import { useSession } from '../../api/session.ts';
import { NotFoundPage } from '../../app/not-found-page.tsx';
import { patternOf } from '../../app/path-pattern.ts';
import { LoadingPage } from '../../layout/page.tsx';
import { t } from '../../lib/language/messages.ts';
import { mayOpen } from './access.ts';
import { ConsoleMenu } from './console-menu.tsx';
import { NoAccessPage } from './no-access-page.tsx';
import { CONSOLE_ROUTES, type ConsoleRoute } from './routes.tsx';
import './console.css';

export default function Console(): ReactNode {
  const { me } = useSession();
  return (
    <Switch>
      {me.role === 'moderator' && (
        <Route path={patternOf('/app/admin')}>
          <Redirect replace to="/app/admin/reports" />
        </Route>
      )}
      {CONSOLE_ROUTES.map((route) => (
        <Route key={route.path} path={patternOf(route.path)}>
          {({ id }) => <Frame route={route} id={id} />}
        </Route>
      ))}
      <Route component={NotFoundPage} />
    </Switch>
  );
}

function Frame({ route, id }: { route: ConsoleRoute; id: string | undefined }): ReactNode {
  const { me, site } = useSession();
  const { page: Page, access, section } = route;
  if (!mayOpen(me, access)) return <NoAccessPage />;
  return (
    <div className="console">
      {site.touring && (
        <p className="tour-notice">
          {t('This is a demo. You see the console of Mira, a made-up organiser, and can change nothing.')}
        </p>
      )}
      {section && (
        <ConsoleMenu routes={CONSOLE_ROUTES.filter((other) => mayOpen(me, other.access))} current={section} />
      )}
      <Suspense fallback={<LoadingPage />}>
        <Page key={id} id={Number(id)} />
      </Suspense>
    </div>
  );
}
