import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { InviteWelcome } from '../../../../src/client/index.ts';
import { tessera } from '../../api/client.ts';
import { t } from '../../lib/language/messages.ts';
import { rich } from '../../lib/language/rich.ts';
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
  const name = (
    <strong translate="no">
      <UserText>{[card?.firstName, card?.lastName].filter(Boolean).join(' ')}</UserText>
    </strong>
  );
  return (
    <div className="message-region" aria-live="polite">
      {(card || group) && (
        <p className="card">
          {card ? rich('Welcome, {name}!', { name }) : t('Welcome!')}{' '}
          {group && rich('You are joining {group}.', { group: <UserText>{group}</UserText> })}
        </p>
      )}
    </div>
  );
}
