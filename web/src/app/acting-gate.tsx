// The pages that cannot be used for a shared account, or not in every role. A link can still lead to one.
import type { ReactNode } from 'react';
import { useLocation } from 'wouter';
import { type Permission, useMay } from '../api/permissions.ts';
import { useSession } from '../api/session.ts';
import { switchAccount } from '../api/switching.ts';
import { Page } from '../layout/page.tsx';
import { t } from '../lib/language/messages.ts';
import { rich } from '../lib/language/rich.ts';
import { Username } from '../parts/person.tsx';
import { Button } from '../ui/controls/button.tsx';

const PERSONAL_PAGES =
  /^\/app\/(admin|study|account\/(passkeys|sign-ins|recovery|tokens|log|data|notifications))(\/|$)/i;

const NEEDS: [pages: RegExp, permission: Permission][] = [
  [/^\/app\/(pay\/|shop\/\d+\/confirm)/i, 'pay'],
  [/^\/app\/(request|split)(\/|$)/i, 'request'],
  [/^\/app\/account\/(profile|privacy|blocked|webhooks)/i, 'manage'],
];

export function ActingGate({ children }: { children: ReactNode }): ReactNode {
  const { actingFor, person } = useSession();
  const [path] = useLocation();
  const needed = NEEDS.find(([pages]) => pages.test(path))?.[1];
  const isAllowed = useMay(needed ?? 'manage') || needed === undefined;
  const isPersonal = PERSONAL_PAGES.test(path);
  if (!actingFor || (isAllowed && !isPersonal)) return children;
  const account = <Username person={{ username: actingFor.username }} />;
  return (
    <Page
      key={path}
      title={isPersonal ? t('This page is your own') : t('Your role does not allow this')}
      parent="/"
    >
      <section className="card stack">
        <p>
          {isPersonal
            ? rich('It belongs to you, and not to {account}.', { account })
            : rich(
                '{role, select, viewer {A viewer cannot do this for {account}.} other {A spender cannot do this for {account}.}} An owner can change your role.',
                { role: actingFor.role, account },
              )}
        </p>
        <Button look="primary" onClick={() => switchAccount(undefined, location.pathname + location.search)}>
          <span>
            {rich('Go on as {username}', { username: <Username person={{ username: person.username }} /> })}
          </span>
        </Button>
      </section>
    </Page>
  );
}
