import { useInfiniteQuery } from '@tanstack/react-query';
import { type ReactNode, useEffect, useState } from 'react';
import { Link } from 'wouter';
import type { Notification } from '../../../src/client/index.ts';
import { Page } from '../components/page.tsx';
import { PagedList } from '../components/paged-list.tsx';
import { Avatar } from '../components/people.tsx';
import { UserText } from '../components/user-text.tsx';
import { queriesFor, queryClient, tessera } from '../lib/api.ts';
import { formatAge } from '../lib/dates.ts';
import { useSession } from '../lib/session.ts';

const DEEDS: Record<string, (amount: string) => string> = {
  payment_received: (amount) => `paid you ${amount}`,
  request_received: (amount) => `asked you for ${amount}`,
  request_approved: (amount) => `paid the ${amount} that you asked for`,
  request_denied: (amount) => `denied your request for ${amount}`,
  request_cancelled: (amount) => `cancelled their request for ${amount}`,
  request_reminder: (amount) => `reminded you of their request for ${amount}`,
  friend_request: () => 'asked to be your friend',
  friend_accepted: () => 'accepted your friend request',
  like: () => 'liked your transaction',
  comment: () => 'commented',
};

export function ActivityPage(): ReactNode {
  const { me, queries } = useSession();
  const query = useInfiniteQuery(queries.notifications);
  const newestUnreadId = query.data?.find(({ unread }) => unread)?.id;
  // Only what has been shown is marked. If that fails, it stays unread, which the badge shows.
  useEffect(() => {
    if (newestUnreadId === undefined) return;
    tessera.markNotificationsRead(newestUnreadId).then(
      (count) => queryClient.setQueryData(queriesFor(me.id).unreadCount.queryKey, count),
      () => {},
    );
  }, [newestUnreadId, me.id]);
  return (
    <Page title="Activity">
      <PagedList
        query={query}
        label="Notifications"
        whenEmpty="Payments, requests, likes and comments for you will show here."
      >
        {(notification) => <Item notification={notification} isFresh={query.isFetchedAfterMount} />}
      </PagedList>
    </Page>
  );
}

function Item({ notification, isFresh }: { notification: Notification; isFresh: boolean }): ReactNode {
  const { formatMoney } = useSession();
  const { type, actor, transaction, comment, dateCreated, unread } = notification;
  // It stays marked for as long as the page is open, although it counts as read at once.
  const [wasUnread, setWasUnread] = useState(false);
  if (unread && isFresh && !wasUnread) setWasUnread(true);
  const text = comment?.text ?? transaction?.note;
  return (
    <Link
      className="transaction notification"
      href={transaction ? `/app/transactions/${transaction.id}` : `/app/people/${actor.id}`}
    >
      <Avatar person={actor} />
      <p className="headline">
        <UserText>{actor.displayName}</UserText>{' '}
        {DEEDS[type]?.(formatMoney(transaction?.amount)) ?? 'did something new'}
      </p>
      {wasUnread && <span className="new">New</span>}
      {text && (
        <p className="note" dir="auto">
          {text}
        </p>
      )}
      <small className="details">
        {!actor.deleted && <span>@{actor.username}</span>}
        <span>{formatAge(dateCreated)}</span>
      </small>
    </Link>
  );
}
