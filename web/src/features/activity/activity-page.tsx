import { useInfiniteQuery, useQuery } from '@tanstack/react-query';
import { type ReactNode, useEffect } from 'react';
import { Link } from 'wouter';
import type { Notification } from '../../../../src/client/index.ts';
import { queryClient, tessera } from '../../api/client.ts';
import { useMay } from '../../api/permissions.ts';
import { useSession } from '../../api/session.ts';
import { Page } from '../../layout/page.tsx';
import { Amount } from '../../parts/amount.tsx';
import { Entry } from '../../parts/entry.tsx';
import { Name } from '../../parts/person.tsx';
import { QueryList } from '../../parts/query-list.tsx';
import { StaffName } from '../../parts/staff-name.tsx';
import { Age } from '../../ui/display/age.tsx';
import { Empty } from '../../ui/display/empty.tsx';
import { endingOf } from '../transactions/ending.ts';
import { noteOf } from '../transactions/note.tsx';
import { newsOf } from './news.tsx';
import { lastReadIDQuery, notificationsQuery, unreadCountQuery } from './queries.ts';
import { staffDeedOf } from './staff-deeds.tsx';

/** The words before and after the amount. A text of one part has no amount. */
type ActionText = [before: string, after?: string];

const ACTION_TEXTS: Record<string, ActionText> = {
  payment_received: ['paid you ', ''],
  request_received: ['asked you for ', ''],
  request_approved: ['paid the ', ' that you asked for'],
  request_denied: ['denied your request for ', ''],
  request_cancelled: ['cancelled their request for ', ''],
  request_reminder: ['reminded you of their request for ', ''],
  order_fulfilled: ['handed over your order of ', ''],
  order_cancelled: ['cancelled your order of ', ''],
  friend_request: ['asked to be your friend'],
  friend_accepted: ['accepted your friend request'],
  like: ['liked your transaction'],
  comment: ['commented'],
};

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
    <Page title="Activity">
      <QueryList
        query={query}
        label="Notifications"
        whenEmpty={<Empty icon="bell">Payments, requests, likes and comments for you will show here.</Empty>}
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
  const { type, actor, by, transaction, comment, movement, dateCreated } = notification;
  const deed = staffDeedOf(notification, useSession().me);
  const news = newsOf(notification);
  const subject = transaction ?? movement;
  const outcome = outcomeOf(notification);
  return (
    <Link className="notification" href={deed?.href ?? news?.href ?? hrefOf(notification)}>
      <Entry
        avatarOf={actor}
        named={[actor]}
        headline={
          deed ? (
            <>
              <StaffName by={by} /> {deed.text}
            </>
          ) : (
            (news?.headline ?? <Headline notification={notification} />)
          )
        }
        aside={isNew && <span className="new">New</span>}
        note={
          type === 'comment'
            ? comment?.text
            : (deed?.explanation ?? news?.note ?? (subject && noteOf(subject)))
        }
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

function hrefOf({ type, actor, transaction, comment }: Notification): string {
  // A seller's next step is to hand the order over.
  if (type === 'payment_received' && transaction?.orderID !== undefined) return '/app/orders';
  if (transaction) return `/app/transactions/${transaction.id}${comment ? `?comment=${comment.id}` : ''}`;
  return `/app/people/${actor.id}`;
}

/** For a request that was put to the viewer and waits no longer, and for an order that was cancelled. */
function outcomeOf({ type, transaction }: Notification): string | undefined {
  if (type === 'order_cancelled' && transaction?.refunded) return 'Paid back';
  if (!transaction || (type !== 'request_received' && type !== 'request_reminder')) return undefined;
  return transaction.status === 'settled' ? 'Paid' : endingOf(transaction);
}

function textOf({ type, transaction }: Notification): ActionText {
  if (type === 'payment_received') {
    if (transaction?.refundOf !== undefined) return ['refunded you ', ''];
    if (transaction?.orderID !== undefined) return ['bought from you for ', ''];
    if (transaction?.standingOrderID !== undefined) return ['paid you ', ' by standing order'];
  }
  return ACTION_TEXTS[type] ?? ['did something new'];
}

function Headline({ notification }: { notification: Notification }): ReactNode {
  const { actor, transaction } = notification;
  const [before, after] = textOf(notification);
  return (
    <>
      <Name person={actor} /> {before}
      {after !== undefined && <Amount of={transaction?.amount} />}
      {after}
    </>
  );
}
