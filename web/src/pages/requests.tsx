import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { Person, Relationship } from '../../../src/client/index.ts';
import { FriendButtons } from '../components/friend-buttons.tsx';
import { Loaded } from '../components/loaded.tsx';
import { Page } from '../components/page.tsx';
import { PersonLink } from '../components/people.tsx';
import { TransactionList } from '../components/transaction-list.tsx';
import { useSession } from '../lib/session.ts';

export function RequestsPage(): ReactNode {
  const { queries } = useSession();
  const incoming = useQuery(queries.friendRequests('incoming'));
  const outgoing = useQuery(queries.friendRequests('outgoing')).data ?? [];
  return (
    <Page title="Requests">
      <h2>Friends</h2>
      <Loaded query={incoming}>
        {(people) =>
          people.length === 0 ? (
            <p className="placeholder">No friend requests are waiting.</p>
          ) : (
            <FriendRequests people={people} label="Friend requests" relationship="theyRequested" />
          )
        }
      </Loaded>
      <h2>Payments</h2>
      <TransactionList
        pages={queries.outstanding}
        label="Payment requests"
        whenEmpty="No payment requests are waiting."
      />
      {outgoing.length > 0 && (
        <>
          <h2>Friend requests that you sent</h2>
          <FriendRequests people={outgoing} label="Sent by you" relationship="youRequested" />
        </>
      )}
    </Page>
  );
}

function FriendRequests(props: { people: Person[]; label: string; relationship: Relationship }): ReactNode {
  return (
    <ul className="card list" aria-label={props.label}>
      {props.people.map((person) => (
        <li key={person.id} className="stack">
          <PersonLink person={person} />
          <FriendButtons id={person.id} relationship={props.relationship} />
        </li>
      ))}
    </ul>
  );
}
