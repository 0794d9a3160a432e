import { useInfiniteQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Empty } from '../../components/empty.tsx';
import { FriendButtons } from '../../components/friend-buttons.tsx';
import { PagedList } from '../../components/paged-list.tsx';
import { PersonLink } from '../../components/people.tsx';
import { useSession } from '../../lib/session.ts';
import { AccountSection } from './section.tsx';

export function BlockedPage(): ReactNode {
  return (
    <AccountSection
      title="Blocked people"
      lead="You and they cannot find, pay, ask or comment on each other. They are not told."
    >
      <PagedList
        query={useInfiniteQuery(useSession().queries.blocked)}
        label="Blocked people"
        whenEmpty={<Empty icon="block">You have blocked nobody. You can do that on someone's profile.</Empty>}
        moreLabel="Show more"
      >
        {(person) => (
          <>
            <PersonLink person={person} />
            <FriendButtons id={person.id} relationship="blocked" />
          </>
        )}
      </PagedList>
    </AccountSection>
  );
}
