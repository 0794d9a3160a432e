import { useInfiniteQuery, useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Empty } from '../components/empty.tsx';
import { Page } from '../components/page.tsx';
import { PagedList } from '../components/paged-list.tsx';
import { PersonLink } from '../components/people.tsx';
import { useSession } from '../lib/session.ts';

export function FriendsPage({ id }: { id: number }): ReactNode {
  const { queries } = useSession();
  const profile = useQuery(queries.profile(id)).data;
  return (
    <Page title={profile ? `Friends of @${profile.username}` : 'Friends'} parent={`/app/people/${id}`}>
      <PagedList
        query={useInfiniteQuery(queries.friendsOf(id))}
        label="Friends"
        whenEmpty={<Empty icon="friends">There are none that you can see.</Empty>}
        moreLabel="Show more"
      >
        {(person) => <PersonLink person={person} />}
      </PagedList>
    </Page>
  );
}
