import { useInfiniteQuery, useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { useSession } from '../../api/session.ts';
import { Page } from '../../layout/page.tsx';
import { t } from '../../lib/language/messages.ts';
import { rich } from '../../lib/language/rich.ts';
import { PersonLink, Username } from '../../parts/person.tsx';
import { QueryList } from '../../parts/query-list.tsx';
import { Empty } from '../../ui/display/empty.tsx';
import { friendsQuery, profileQuery } from './queries.ts';

const EMPTY = {
  own: (
    <Empty icon="friends" action={{ href: '/app/search', label: t('Find people') }}>
      {t('No friends yet.')}
    </Empty>
  ),
  other: <Empty icon="friends">{t('There are none that you can see.')}</Empty>,
};

export function FriendsPage({ id }: { id: number }): ReactNode {
  const { me } = useSession();
  const profile = useQuery(profileQuery(me.id, id)).data;
  return (
    <Page
      isTitlePersonal
      title={profile ? t('Friends of {username}', { username: `@${profile.username}` }) : t('Friends')}
      heading={profile && rich('Friends of {username}', { username: <Username person={profile} /> })}
      parent={`/app/people/${id}`}
    >
      <QueryList
        query={useInfiniteQuery(friendsQuery(me.id, id))}
        label={t('Friends')}
        whenEmpty={id === me.id ? EMPTY.own : EMPTY.other}
        moreLabel={t('Show more')}
      >
        {(person) => <PersonLink person={person} />}
      </QueryList>
    </Page>
  );
}
