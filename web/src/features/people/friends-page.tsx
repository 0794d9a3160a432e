import { useInfiniteQuery, useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { useSession } from '../../api/session.ts';
import { Page } from '../../layout/page.tsx';
import { PersonLink } from '../../parts/person.tsx';
import { QueryList } from '../../parts/query-list.tsx';
import { Empty } from '../../ui/display/empty.tsx';
import { friendsOfQuery, profileQuery } from './queries.ts';

export function FriendsPage({ id }: { id: number }): ReactNode {
  const { me } = useSession();
  const profile = useQuery(profileQuery(me.id, id)).data;
  return (
    <Page title={profile ? `Friends of @${profile.username}` : 'Friends'} parent={`/app/people/${id}`}>
      <QueryList
        query={useInfiniteQuery(friendsOfQuery(me.id, id))}
        label="Friends"
        whenEmpty={<Empty icon="friends">There are none that you can see.</Empty>}
        moreLabel="Show more"
      >
        {(person) => <PersonLink person={person} />}
      </QueryList>
    </Page>
  );
}
