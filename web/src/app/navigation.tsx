import { useInfiniteQuery, useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Link, useLocation } from 'wouter';
import { useMay } from '../api/permissions.ts';
import { useSession } from '../api/session.ts';
import { unreadCountQuery } from '../features/activity/queries.ts';
import { friendRequestsQuery } from '../features/people/queries.ts';
import { outstandingQuery } from '../features/requests/queries.ts';
import { Wordmark } from '../layout/wordmark.tsx';
import { t } from '../lib/language/messages.ts';
import { rich } from '../lib/language/rich.ts';
import { PersonLink } from '../parts/person.tsx';
import { Icon, type IconName } from '../ui/display/icon.tsx';

/** A bar at the bottom of a phone, and a sidebar where there is room. */
export function Navigation(): ReactNode {
  const { me } = useSession();
  const payments = useInfiniteQuery(outstandingQuery(me.id, 'incoming')).data ?? [];
  const friendRequests = useQuery(friendRequestsQuery(me.id, 'incoming')).data ?? [];
  const unreadCount = useQuery(unreadCountQuery(me.id)).data;
  // A viewer could never make the badge go away.
  const mayMarkRead = useMay('request');
  return (
    <nav className="navigation" aria-label={t('Main', { context: 'navigation' })}>
      <span className="wordmark sidebar-only">
        <Wordmark />
      </span>
      <Destination href="/" icon="home" label={t('Home')} />
      <Destination href="/app/search" icon="search" label={t('People')} />
      <Destination
        href="/app/requests"
        icon="inbox"
        label={t('Requests')}
        waiting={payments.length + friendRequests.length}
      />
      <Destination
        href="/app/activity"
        icon="bell"
        label={t('Activity')}
        waiting={mayMarkRead ? unreadCount : 0}
      />
      <div className="sidebar-only">
        <Destination href="/app/wallet" icon="wallet" label={t('Wallet')} />
        <Destination href="/app/code" icon="code" label={t('My code')} />
      </div>
      {me.role && <Destination href="/app/admin" icon="sliders" label={t('Console')} />}
      <Destination href="/app/account" icon="person" label={t('Account')} />
      <div className="sidebar-only signed-in-as">
        <PersonLink person={me} />
      </div>
    </nav>
  );
}

interface DestinationProps {
  href: string;
  icon: IconName;
  label: string;
  waiting?: number;
}

function Destination({ href, icon, label, waiting = 0 }: DestinationProps): ReactNode {
  const [path] = useLocation();
  return (
    <Link
      className="destination"
      href={href}
      replace={path === href}
      onClick={() => path === href && window.scrollTo(0, 0)}
      aria-current={path === href || path.startsWith(`${href}/`) ? 'page' : undefined}
    >
      <Icon name={icon} />
      {label}
      {waiting > 0 && (
        <span className="badge">
          {rich('{count}<hidden> waiting</hidden>', {
            count: waiting > 9 ? '9+' : waiting,
            hidden: (text) => <span className="visually-hidden">{text}</span>,
          })}
        </span>
      )}
    </Link>
  );
}
