import { useInfiniteQuery, useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Empty } from '../components/empty.tsx';
import { FriendButtons } from '../components/friend-buttons.tsx';
import { Loaded } from '../components/loaded.tsx';
import { Page } from '../components/page.tsx';
import { PagedList } from '../components/paged-list.tsx';
import { PersonLink } from '../components/people.tsx';
import { useTabs } from '../components/tabs.tsx';
import { TransactionSummary } from '../components/transaction-summary.tsx';
import { useSession } from '../lib/session.ts';

const DIRECTIONS = [
  { value: 'incoming', label: 'For you' },
  { value: 'outgoing', label: 'Sent' },
] as const;
const EMPTY = {
  incoming: <Empty icon="check">No payment requests are waiting for you.</Empty>,
  outgoing: (
    <Empty icon="receive" wayOn={{ href: '/app/search?to=request', label: 'Request from someone' }}>
      Nobody owes you an answer to a payment request.
    </Empty>
  ),
};

export function RequestsPage(): ReactNode {
  const { queries } = useSession();
  const [direction, tabs] = useTabs('direction', 'Whose requests to show', DIRECTIONS);
  const friendRequests = useQuery(queries.friendRequests(direction));
  return (
    <Page title="Requests">
      {tabs}
      <h2>Payments</h2>
      <PagedList
        query={useInfiniteQuery(queries.outstanding(direction))}
        label="Payment requests"
        whenEmpty={EMPTY[direction]}
        isManual
      >
        {(request) => <TransactionSummary transaction={request} />}
      </PagedList>
      <h2>Friends</h2>
      <Loaded query={friendRequests}>
        {(people) =>
          people.length === 0 ? (
            <Empty icon="friends">No friend requests are waiting.</Empty>
          ) : (
            <ul className="card list" aria-label="Friend requests">
              {people.map((person) => (
                <li key={person.id} className="stack">
                  <PersonLink person={person} />
                  <FriendButtons
                    id={person.id}
                    relationship={direction === 'incoming' ? 'theyRequested' : 'youRequested'}
                  />
                </li>
              ))}
            </ul>
          )
        }
      </Loaded>
    </Page>
  );
}
