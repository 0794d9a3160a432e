import { useInfiniteQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { useSession } from '../../../api/session.ts';
import { Page } from '../../../layout/page.tsx';
import { PersonLink } from '../../../parts/person.tsx';
import { QueryList } from '../../../parts/query-list.tsx';
import { Empty } from '../../../ui/display/empty.tsx';
import { membersQuery } from './queries.ts';

export function MembersPage(): ReactNode {
  const { me } = useSession();
  const members = useInfiniteQuery(membersQuery(me, { order: 'name' }));
  return (
    <Page title="Members">
      <QueryList
        label="Members"
        query={members}
        moreLabel="Show more"
        whenEmpty={<Empty icon="friends">Nobody fits.</Empty>}
      >
        {(member) => <PersonLink person={member} />}
      </QueryList>
    </Page>
  );
}
