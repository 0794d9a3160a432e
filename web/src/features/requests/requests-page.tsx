import { useInfiniteQuery, useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { useMay } from '../../api/permissions.ts';
import { useSession } from '../../api/session.ts';
import { Page } from '../../layout/page.tsx';
import { t } from '../../lib/language/messages.ts';
import { PersonLink } from '../../parts/person.tsx';
import { QueryList } from '../../parts/query-list.tsx';
import { useTabs } from '../../ui/controls/tabs.tsx';
import { Empty } from '../../ui/display/empty.tsx';
import { FriendButtons } from '../people/friend-buttons.tsx';
import { friendRequestsQuery } from '../people/queries.ts';
import { TransactionSummary } from '../transactions/transaction-summary.tsx';
import { endedQuery, outstandingQuery } from './queries.ts';

const DIRECTIONS = [
  { value: 'incoming', label: t('For you') },
  { value: 'outgoing', label: t('Sent', { context: 'requests' }) },
] as const;
const EMPTY = {
  incoming: <Empty icon="check">{t('No payment requests are waiting for you.')}</Empty>,
  outgoing: (
    <Empty icon="receive" action={{ href: '/app/search?to=request', label: t('Request from someone') }}>
      {t('Nobody owes you an answer to a payment request.')}
    </Empty>
  ),
  outgoingForViewer: (
    <Empty icon="receive">{t('Nobody owes this account an answer to a payment request.')}</Empty>
  ),
};

export function RequestsPage(): ReactNode {
  const { me } = useSession();
  const [direction, tabs] = useTabs('direction', t('Whose requests to show'), DIRECTIONS);
  const mayRequest = useMay('request');
  const friendRequests = useQuery(friendRequestsQuery(me.id, direction));
  return (
    <Page title={t('Requests')}>
      {tabs}
      <h2>{t('Payments')}</h2>
      <QueryList
        query={useInfiniteQuery(outstandingQuery(me.id, direction))}
        label={t('Payment requests')}
        whenEmpty={EMPTY[direction === 'outgoing' && !mayRequest ? 'outgoingForViewer' : direction]}
        isManual
      >
        {(request) => <TransactionSummary transaction={request} />}
      </QueryList>
      <h2>{t('Friends')}</h2>
      <QueryList
        query={friendRequests}
        label={t('Friend requests')}
        whenEmpty={<Empty icon="friends">{t('No friend requests are waiting.')}</Empty>}
      >
        {(person) => (
          <>
            <PersonLink person={person} />
            <FriendButtons
              person={person}
              relationship={direction === 'incoming' ? 'theyRequested' : 'youRequested'}
            />
          </>
        )}
      </QueryList>
      <h2>{t('Denied or cancelled')}</h2>
      <QueryList
        query={useInfiniteQuery(endedQuery(me.id, direction))}
        label={t('Ended requests')}
        whenEmpty={<Empty icon="remove">{t('No payment request has ended unpaid.')}</Empty>}
      >
        {(request) => <TransactionSummary transaction={request} />}
      </QueryList>
    </Page>
  );
}
