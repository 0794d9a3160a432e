import { type ReactNode, useEffect } from 'react';
import { Link } from 'wouter';
import { currentChoice } from '../api/acting.ts';
import type { AccessLoss } from '../api/client.ts';
import { useSession } from '../api/session.ts';
import { switchAccount } from '../api/switching.ts';
import { LoadingPage } from '../layout/page.tsx';
import { t } from '../lib/language/messages.ts';
import { rich } from '../lib/language/rich.ts';
import { tabValue, useTabValue } from '../lib/tab-storage.ts';
import { Username } from '../parts/person.tsx';
import { Button } from '../ui/controls/button.tsx';

const lastLoss = tabValue<{ personId: number; username: string; cause: AccessLoss }>('lost shared account');

/** Names the shared account that the tab acts for. When that has ended by itself, it says why. */
export function ActingBar(): ReactNode {
  const { actingFor, person } = useSession();
  const [loss, setLoss] = useTabValue(lastLoss);
  const isActing = actingFor !== undefined;
  useEffect(() => {
    if (isActing) lastLoss.set(undefined);
  }, [isActing]);

  if (actingFor) {
    const account = <Username person={{ username: actingFor.username }} />;
    return (
      <aside className="acting-bar" aria-label={t('Shared account')}>
        <Link href={`/app/shared/${actingFor.id}`}>
          {actingFor.role === 'viewer'
            ? rich('Viewing {account}', { account })
            : rich('Paying as {account}', { account })}
        </Link>
        <Button onClick={() => switchAccount(undefined)}>{t('Switch back')}</Button>
      </aside>
    );
  }
  if (loss?.personId !== person.id) return null;
  const account = <Username person={{ username: loss.username }} />;
  return (
    <aside className="shared-bar access-loss" aria-label={t('Shared account')}>
      <span role="alert">
        {loss.cause === 'suspended'
          ? rich('The shared account {account} has been suspended. You are back in your own account.', {
              account,
            })
          : rich('You are no longer a member of {account}. You are back in your own account.', { account })}
      </span>
      <Button look="quiet" onClick={() => setLoss(undefined)}>
        {t('Dismiss')}
      </Button>
    </aside>
  );
}

/** Goes home, and not back to the open page, where a form would now spend the person's own money. */
export function LeaveLostAccount({ cause }: { cause: AccessLoss }): ReactNode {
  useEffect(() => {
    const choice = currentChoice();
    if (choice) lastLoss.set({ personId: choice.personId, username: choice.username, cause });
    switchAccount(undefined);
  }, [cause]);
  return <LoadingPage />;
}
