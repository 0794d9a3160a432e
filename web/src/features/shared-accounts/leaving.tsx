import type { ReactNode } from 'react';
import { useLocation } from 'wouter';
import type { SharedAccount } from '../../../../src/client/index.ts';
import { sharedAccounts } from '../../api/client.ts';
import { useSession } from '../../api/session.ts';
import { t } from '../../lib/language/messages.ts';
import { rich } from '../../lib/language/rich.ts';
import { ActionButton } from '../../parts/action-controls.tsx';
import { Amount } from '../../parts/amount.tsx';
import { Username } from '../../parts/person.tsx';
import { type Action, useAction } from '../../parts/use-action.ts';
import { withReauthentication } from '../passkeys/ceremonies.ts';
import { readAccountAndMembers } from './queries.ts';

function useEnding(accountId: number, send: () => Promise<void>, success: string): Action {
  const [, navigate] = useLocation();
  return useAction({
    send,
    tookEffect: async () => (await readAccountAndMembers(accountId)) === null,
    onDone: () => navigate('/app/shared', { replace: true }),
    success: () => success,
  });
}

/** The two ways out: leaving the account to the others, and closing it for everyone. */
export function Leaving({ account, mayLeave }: { account: SharedAccount; mayLeave: boolean }): ReactNode {
  const { person } = useSession();
  const { id, username, role, balance } = account;
  const leaving = useEnding(
    id,
    () => sharedAccounts.removeMember(id, person.id),
    t('You have left the account.'),
  );
  const closing = useEnding(
    id,
    () => withReauthentication(() => sharedAccounts.closeAccount(id)),
    t('The account is closed.'),
  );
  const name = <Username person={{ username }} />;
  const amount = <Amount of={Math.abs(balance)} />;
  return (
    <>
      {mayLeave ? (
        <ActionButton
          action={leaving}
          look="quiet"
          question={rich('Leave {account}?', { account: name })}
          consequence={t('The standing orders that you set up for it stop. Only an owner can add you again.')}
        >
          {t('Leave', { context: 'a shared account' })}
        </ActionButton>
      ) : (
        <small>{t('You are the only owner. To leave, first make someone else one.')}</small>
      )}
      {role === 'owner' && (
        <ActionButton
          action={closing}
          look="quiet"
          question={rich('Close {account} for good?', { account: name })}
          consequence={
            <>
              {balance !== 0 && (
                <strong>
                  {balance < 0
                    ? rich('Its debt of {amount} is still owed, so pay it off first.', { amount })
                    : rich('Its balance of {amount} is given up, so pay it out first.', { amount })}{' '}
                </strong>
              )}
              {t(
                'Its requests and standing orders end, its members are told, and nobody can have its username again.',
              )}
            </>
          }
        >
          {t('Close the account')}
        </ActionButton>
      )}
    </>
  );
}
