import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { useSession } from '../../../api/session.ts';
import { formatDate } from '../../../lib/dates.ts';
import { UserText } from '../../../ui/display/user-text.tsx';
import { countPeople } from '../counts.ts';
import { fullNameOf } from '../invites/wording.ts';
import { inviteQuery } from './queries.ts';

/** The invite with which someone joined. A card tells who they are, whatever name they have taken since. */
export function JoinedWith({ inviteId }: { inviteId: number }): ReactNode {
  const invite = useQuery(inviteQuery(useSession().me, inviteId)).data;
  if (!invite) return <span>An invite</span>;
  const { card, uses, dateCreated } = invite;
  return card ? (
    <>
      The card for{' '}
      <span translate="no">
        <UserText>{fullNameOf(card)}</UserText>
      </span>
    </>
  ) : (
    <>
      A link for {countPeople(uses)}
      {dateCreated !== null && `, made on ${formatDate(dateCreated)}`}
    </>
  );
}
