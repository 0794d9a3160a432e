import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { InviteWelcome } from '../../../../src/client/index.ts';
import { tessera } from '../../api/client.ts';
import { useDebounced } from '../../lib/use-debounced.ts';
import { UserText } from '../../ui/display/user-text.tsx';

/** What the server says of an invite, once typing pauses. If it cannot find out, it gives nothing, and signing up decides. */
export function useWelcome(invite: string): InviteWelcome | undefined {
  const isSettled = useDebounced(invite) === invite;
  return useQuery({
    queryKey: ['invite', invite],
    queryFn: () => tessera.checkInvite(invite),
    enabled: isSettled && invite !== '',
    // A passkey prompt takes the focus, and the invite must not show as used while its own sign-up ends.
    refetchOnWindowFocus: false,
    retry: false,
    gcTime: 0,
    meta: { isOptional: true },
  }).data;
}

export function Greeting({ welcome }: { welcome: InviteWelcome | undefined }): ReactNode {
  const { card, group } = welcome ?? {};
  return (
    <div className="message-region" aria-live="polite">
      {(card || group) && (
        <p className="card">
          Welcome
          {card && (
            <>
              ,{' '}
              <strong translate="no">
                <UserText>{[card.firstName, card.lastName].filter(Boolean).join(' ')}</UserText>
              </strong>
            </>
          )}
          !
          {group && (
            <>
              {' '}
              You are joining <UserText>{group}</UserText>.
            </>
          )}
        </p>
      )}
    </div>
  );
}
