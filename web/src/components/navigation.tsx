import { useInfiniteQuery, useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Link, useLocation } from 'wouter';
import { useSession } from '../lib/session.ts';
import logo from '../logo.svg';
import { Icon, type IconName } from './icon.tsx';

export function Navigation(): ReactNode {
  const { me, queries } = useSession();
  const pending = useInfiniteQuery(queries.outstanding).data ?? [];
  const friendRequests = useQuery(queries.friendRequests('incoming')).data ?? [];
  const unreadCount = useQuery(queries.unreadCount).data;
  const waiting = pending.filter(({ target }) => target.id === me.id).length + friendRequests.length;
  return (
    <nav className="navigation" aria-label="Main">
      <span className="brand">
        <img src={logo} alt="" width={28} height={28} /> Tessera
      </span>
      <Destination href="/" icon="home" label="Home" />
      <Destination href="/app/search" icon="search" label="People" />
      <Destination href="/app/requests" icon="inbox" label="Requests" waiting={waiting} />
      <Destination href="/app/activity" icon="bell" label="Activity" waiting={unreadCount} />
      <Destination href="/app/account" icon="person" label="Account" />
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
    <Link href={href} aria-current={path === href || path.startsWith(`${href}/`) ? 'page' : undefined}>
      <Icon name={icon} />
      {label}
      {waiting > 0 && (
        <span className="badge">
          {waiting > 9 ? '9+' : waiting}
          <span className="visually-hidden"> waiting</span>
        </span>
      )}
    </Link>
  );
}
