import { useInfiniteQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { useSession } from '../../api/session.ts';
import { t } from '../../lib/language/messages.ts';
import { PersonLink } from '../../parts/person.tsx';
import { QueryList } from '../../parts/query-list.tsx';
import { Empty } from '../../ui/display/empty.tsx';
import { FriendButtons } from '../people/friend-buttons.tsx';
import { blockedQuery } from '../people/queries.ts';
import { AccountSection } from './section.tsx';

export function BlockedPage(): ReactNode {
  return (
    <AccountSection
      title={t('Blocked people')}
      lead={t('You and they cannot find, pay, ask or comment on each other. They are not told.')}
    >
      <QueryList
        query={useInfiniteQuery(blockedQuery(useSession().me.id))}
        label={t('Blocked people')}
        whenEmpty={
          <Empty icon="block">{t("You have blocked nobody. You can do that on someone's profile.")}</Empty>
        }
        moreLabel={t('Show more')}
      >
        {(person) => (
          <>
            <PersonLink person={person} />
            <FriendButtons person={person} relationship="blocked" />
          </>
        )}
      </QueryList>
    </AccountSection>
  );
}
