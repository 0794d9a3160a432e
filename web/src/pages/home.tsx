import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { AccountNotices } from '../components/account-notices.tsx';
import { Avatar } from '../components/avatar.tsx';
import { Empty } from '../components/empty.tsx';
import { Figure } from '../components/figure.tsx';
import { Icon } from '../components/icon.tsx';
import { Page } from '../components/page.tsx';
import { useTabs } from '../components/tabs.tsx';
import { TransactionList } from '../components/transaction-list.tsx';
import { UserText } from '../components/user-text.tsx';
import { useSession } from '../lib/session.ts';

const FEEDS = [
  { value: 'friends', label: 'Friends' },
  { value: 'user', label: 'Just mine' },
] as const;
const EMPTY = {
  friends: (
    <Empty icon="friends" wayOn={{ href: '/app/search', label: 'Find people' }}>
      Nothing here yet. Your payments will show here, with those that your friends share.
    </Empty>
  ),
  user: (
    <Empty icon="send" wayOn={{ href: '/app/search?to=pay', label: 'Pay someone' }}>
      You have not paid or been paid yet.
    </Empty>
  ),
};

export function HomePage(): ReactNode {
  const { queries } = useSession();
  const [feed, tabs] = useTabs('feed', 'Whose payments to show', FEEDS);
  return (
    <Page title="Home" isTitleHidden isWide>
      <div className="stack aside">
        <BalanceCard />
        <RecentContacts />
        <AccountNotices />
      </div>
      <div className="stack">
        {tabs}
        <TransactionList pages={queries.feed({ feed })} label="Payments" whenEmpty={EMPTY[feed]} />
      </div>
    </Page>
  );
}

function BalanceCard(): ReactNode {
  const { me, formatMoney } = useSession();
  return (
    <section className="balance-card" aria-label="Your balance">
      <div className="row">
        <p className="owner">Balance of @{me.username}</p>
        <Link className="icon-button" href="/app/code" aria-label="Your QR code">
          <Icon name="code" />
        </Link>
      </div>
      <Figure text={formatMoney(me.balance)}>
        <Link href="/app/wallet">
          {formatMoney(me.balance)}
          <span className="visually-hidden">, open your wallet</span>
          <Icon name="onward" />
        </Link>
      </Figure>
      <div className="actions">
        <Link className="button primary" href="/app/search?to=pay">
          Pay
        </Link>
        <Link className="button" href="/app/search?to=request">
          Request
        </Link>
        <Link className="button" href="/app/split">
          Split
        </Link>
      </div>
    </section>
  );
}

/** A shortcut that the page can do without, so it shows no failure of its own. */
function RecentContacts(): ReactNode {
  const contacts = useQuery(useSession().queries.contacts).data ?? [];
  if (contacts.length === 0) return null;
  return (
    <nav className="contacts" aria-label="Recent contacts">
      {contacts.map((person) => (
        <Link key={person.id} href={`/app/pay/${person.id}`} title={`@${person.username}`}>
          <Avatar person={person} />
          <span>
            <span className="visually-hidden">Pay </span>
            <UserText>{person.displayName.split(' ')[0] ?? ''}</UserText>
            <span className="visually-hidden"> @{person.username}</span>
          </span>
        </Link>
      ))}
    </nav>
  );
}
