import { useInfiniteQuery, useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { useMay } from '../../api/permissions.ts';
import { useSession } from '../../api/session.ts';
import { Page } from '../../layout/page.tsx';
import { PersonLink } from '../../parts/person.tsx';
import { QueryList } from '../../parts/query-list.tsx';
import { useTabs } from '../../ui/controls/tabs.tsx';
import { Empty } from '../../ui/display/empty.tsx';
import { FriendButtons } from '../people/friend-buttons.tsx';
import { friendRequestsQuery } from '../people/queries.ts';
import { TransactionSummary } from '../transactions/transaction-summary.tsx';
import { endedQuery, outstandingQuery } from './queries.ts';

const DIRECTIONS = [
  { value: 'incoming', label: 'For you' },
  { value: 'outgoing', label: 'Sent' },
] as const;
const EMPTY = {
  incoming: <Empty icon="check">No payment requests are waiting for you.</Empty>,
  outgoing: (
    <Empty icon="receive" action={{ href: '/app/search?to=request', label: 'Request from someone' }}>
      Nobody owes you an answer to a payment request.
    </Empty>
  ),
  outgoingForViewer: <Empty icon="receive">Nobody owes this account an answer to a payment request.</Empty>,
};

export function RequestsPage(): ReactNode {
  const { me } = useSession();
  const [direction, tabs] = useTabs('direction', 'Whose requests to show', DIRECTIONS);
  const mayRequest = useMay('request');
  const friendRequests = useQuery(friendRequestsQuery(me.id, direction));
  return (
    <Page title="Requests">
      {tabs}
      <h2>Payments</h2>
      <QueryList
        query={useInfiniteQuery(outstandingQuery(me.id, direction))}
        label="Payment requests"
        whenEmpty={EMPTY[direction === 'outgoing' && !mayRequest ? 'outgoingForViewer' : direction]}
        isManual
      >
        {(request) => <TransactionSummary transaction={request} />}
      </QueryList>
      <h2>Friends</h2>
      <QueryList
        query={friendRequests}
        label="Friend requests"
        whenEmpty={<Empty icon="friends">No friend requests are waiting.</Empty>}
      >
        {(person) => (
          <>
            <PersonLink person={person} />
            <FriendButtons
              person={person}
              relationship={direction === 'incoming' ? 'theyRequested' : 'youRequested'}
            />
          </>
        )}
      </QueryList>
      <h2>Denied or cancelled</h2>
      <QueryList
        query={useInfiniteQuery(endedQuery(me.id, direction))}
        label="Ended requests"
        whenEmpty={<Empty icon="remove">No payment request has ended unpaid.</Empty>}
      >
        {(request) => <TransactionSummary transaction={request} />}
      </QueryList>
    </Page>
  );
}
