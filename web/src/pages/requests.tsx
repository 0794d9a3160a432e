import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { FriendButtons } from '../components/friend-buttons.tsx';
import { Loaded } from '../components/loaded.tsx';
import { Page } from '../components/page.tsx';
import { PersonLink } from '../components/people.tsx';
import { TransactionList } from '../components/transaction-list.tsx';
import { useSession } from '../lib/session.ts';

export function RequestsPage(): ReactNode {
  const { queries } = useSession();
  const friendRequests = useQuery(queries.friendRequests);
  return (
    <Page title="Requests">
      <h2>Friends</h2>
      <Loaded query={friendRequests}>
        {(people) =>
          people.length === 0 ? (
            <p className="placeholder">No friend requests are waiting.</p>
          ) : (
            <ul className="card list" aria-label="Friend requests">
              {people.map((person) => (
                <li key={person.id} className="stack">
                  <PersonLink person={person} />
                  <FriendButtons id={person.id} relationship="theyRequested" />
                </li>
              ))}
            </ul>
          )
        }
      </Loaded>
      <h2>Payments</h2>
      <TransactionList
        pages={queries.outstanding}
        label="Payment requests"
        whenEmpty="No payment requests are waiting."
      />
    </Page>
  );
}
