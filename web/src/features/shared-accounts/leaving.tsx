import type { ReactNode } from 'react';
import { useLocation } from 'wouter';
import type { SharedAccount } from '../../../../src/client/index.ts';
import { sharedAccounts } from '../../api/client.ts';
import { useSession } from '../../api/session.ts';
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
    'You have left the account.',
  );
  const closing = useEnding(
    id,
    () => withReauthentication(() => sharedAccounts.closeAccount(id)),
    'The account is closed.',
  );
  const name = <Username person={{ username }} />;
  return (
    <>
      {mayLeave ? (
        <ActionButton
          action={leaving}
          look="quiet"
          question={<>Leave {name}?</>}
          consequence="The standing orders that you set up for it stop. Only an owner can add you again."
        >
          Leave
        </ActionButton>
      ) : (
        <small>You are the only owner. To leave, first make someone else one.</small>
      )}
      {role === 'owner' && (
        <ActionButton
          action={closing}
          look="quiet"
          question={<>Close {name} for good?</>}
          consequence={
            <>
              {balance !== 0 && (
                <strong>
                  Its {balance < 0 ? 'debt' : 'balance'} of <Amount of={Math.abs(balance)} /> is{' '}
                  {balance < 0 ? 'still owed, so pay it off first.' : 'given up, so pay it out first.'}{' '}
                </strong>
              )}
              Its requests and standing orders end, its members are told, and nobody can have its username
              again.
            </>
          }
        >
          Close the account
        </ActionButton>
      )}
    </>
  );
}
