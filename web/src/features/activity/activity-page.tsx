import { useInfiniteQuery, useQuery } from '@tanstack/react-query';
import { type ReactNode, useEffect } from 'react';
import { Link } from 'wouter';
import type { Notification } from '../../../../src/client/index.ts';
import { queryClient, tessera } from '../../api/client.ts';
import { useMay } from '../../api/permissions.ts';
import { useSession } from '../../api/session.ts';
import { Page } from '../../layout/page.tsx';
import { t } from '../../lib/language/messages.ts';
import { rich } from '../../lib/language/rich.ts';
import { Amount } from '../../parts/amount.tsx';
import { Entry } from '../../parts/entry.tsx';
import { Name } from '../../parts/person.tsx';
import { QueryList } from '../../parts/query-list.tsx';
import { Age } from '../../ui/display/age.tsx';
import { Empty } from '../../ui/display/empty.tsx';
import { endingOf } from '../transactions/ending.ts';
import { noteOf } from '../transactions/note.tsx';
import { addressOf } from './address.ts';
import { newsOf } from './news.tsx';
import { lastReadIDQuery, notificationsQuery, unreadCountQuery } from './queries.ts';
import { staffDeedOf } from './staff-deeds.tsx';

export function ActivityPage(): ReactNode {
  const { me } = useSession();
  const query = useInfiniteQuery(notificationsQuery(me.id));
  // Opening the page marks every notification as read. Those that were unread until then keep their "New" label for as
  // long as the page is open, also on the older pages that are loaded later.
  const lastReadID = useQuery(lastReadIDQuery(me.id)).data;
  const newestUnreadId = lastReadID === undefined ? undefined : query.data?.find(({ unread }) => unread)?.id;
  const mayMark = useMay('request');
  // A failure is ignored: the notifications stay unread, and the badge shows that.
  useEffect(() => {
    if (newestUnreadId === undefined || !mayMark) return;
    tessera.markNotificationsRead(newestUnreadId).then(
      (count) => queryClient.setQueryData(unreadCountQuery(me.id).queryKey, count),
      () => {},
    );
  }, [newestUnreadId, mayMark, me.id]);
  return (
    <Page title={t('Activity')}>
      <QueryList
        query={query}
        label={t('Notifications')}
        whenEmpty={
          <Empty icon="bell">{t('Payments, requests, likes and comments for you will show here.')}</Empty>
        }
      >
        {(notification) => (
          <Item
            notification={notification}
            isNew={lastReadID !== undefined && notification.id > lastReadID}
          />
        )}
      </QueryList>
    </Page>
  );
}

function Item({ notification, isNew }: { notification: Notification; isNew: boolean }): ReactNode {
  const { type, actor, transaction, comment, movement, dateCreated } = notification;
  const news = staffDeedOf(notification, useSession().me) ?? newsOf(notification);
  const subject = transaction ?? movement;
  const outcome = outcomeOf(notification);
  return (
    <Link className="notification" href={addressOf(notification)}>
      <Entry
        avatarOf={actor}
        named={[actor]}
        headline={news?.headline ?? headlineOf(notification)}
        aside={isNew && <span className="new">{t('New', { context: 'notification' })}</span>}
        note={type === 'comment' ? comment?.text : (news?.note ?? (subject && noteOf(subject)))}
        details={
          <>
            <Age of={dateCreated} />
            {outcome && <strong>{outcome}</strong>}
          </>
        }
      />
    </Link>
  );
}

/** For a request that was put to the viewer and waits no longer, and for an order that was cancelled. */
function outcomeOf({ type, transaction }: Notification): string | undefined {
  if (type === 'order_cancelled' && transaction?.refunded) return t('Paid back');
  if (!transaction || (type !== 'request_received' && type !== 'request_reminder')) return undefined;
  return transaction.status === 'settled' ? t('Paid') : endingOf(transaction);
}

function headlineOf({ type, actor, transaction }: Notification): ReactNode {
  const who = <Name person={actor} />;
  const amount = <Amount of={transaction?.amount} />;
  switch (type) {
    case 'payment_received':
      if (transaction?.refundOf !== undefined) return rich('{who} refunded you {amount}', { who, amount });
      if (transaction?.orderID !== undefined)
        return rich('{who} bought from you for {amount}', { who, amount });
      if (transaction?.standingOrderID !== undefined)
        return rich('{who} paid you {amount} by standing order', { who, amount });
      return rich('{who} paid you {amount}', { who, amount });
    case 'request_received':
      return rich('{who} asked you for {amount}', { who, amount });
    case 'request_approved':
      return rich('{who} paid the {amount} that you asked for', { who, amount });
    case 'request_denied':
      return rich('{who} denied your request for {amount}', { who, amount });
    case 'request_cancelled':
      return rich('{who} cancelled their request for {amount}', { who, amount });
    case 'request_reminder':
      return rich('{who} reminded you of their request for {amount}', { who, amount });
    case 'order_fulfilled':
      return rich('{who} handed over your order of {amount}', { who, amount });
    case 'order_cancelled':
      return rich('{who} cancelled your order of {amount}', { who, amount });
    case 'friend_request':
      return rich('{who} asked to be your friend', { who });
    case 'friend_accepted':
      return rich('{who} accepted your friend request', { who });
    case 'like':
      return rich('{who} liked your transaction', { who });
    case 'comment':
      return rich('{who} commented', { who });
    default:
      return rich('{who} did something new', { who });
  }
}
