import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Relationship } from '../../../src/client/index.ts';
import { FriendButtons } from '../components/friend-buttons.tsx';
import { Loaded } from '../components/loaded.tsx';
import { Page } from '../components/page.tsx';
import { Identity } from '../components/people.tsx';
import { TransactionList } from '../components/transaction-list.tsx';
import { useSession } from '../lib/session.ts';

const RELATIONSHIP_TEXTS: Partial<Record<Relationship, string>> = {
  me: 'This is you',
  friend: 'You are friends',
  youRequested: 'Friend request sent',
  theyRequested: 'Wants to be your friend',
  blocked: 'You have blocked them',
};

export function ProfilePage({ id }: { id: number }): ReactNode {
  const { queries } = useSession();
  const query = useQuery(queries.profile(id));
  return (
    <Page title={query.data ? `@${query.data.username}` : 'Profile'} isTitleHidden>
      <Loaded query={query}>
        {({ friendsCount, relationship, ...person }) => (
          <>
            <section className="card stack">
              <div className="portrait">
                <Identity person={person} />
                <small>
                  <Link href={`/app/people/${id}/friends`}>
                    {friendsCount} {friendsCount === 1 ? 'friend' : 'friends'}
                  </Link>
                  {RELATIONSHIP_TEXTS[relationship] && ` · ${RELATIONSHIP_TEXTS[relationship]}`}
                </small>
              </div>
              {relationship !== 'me' && relationship !== 'blocked' && (
                <div className="actions">
                  <Link className="button primary" href={`/app/pay/${id}`}>
                    Pay
                  </Link>
                  <Link className="button" href={`/app/request/${id}`}>
                    Request
                  </Link>
                </div>
              )}
              {relationship !== 'me' && <FriendButtons id={id} relationship={relationship} mayBlock />}
            </section>
            <h2>Payments</h2>
            <TransactionList
              pages={queries.feed({ feed: 'user', partyID: id })}
              label="Payments"
              whenEmpty="There are none that you can see."
            />
          </>
        )}
      </Loaded>
    </Page>
  );
}
