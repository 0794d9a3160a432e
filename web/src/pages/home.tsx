import type { ReactNode } from 'react';
import { Link, useSearchParams } from 'wouter';
import { AccountNotices } from '../components/account-notices.tsx';
import { Page } from '../components/page.tsx';
import { Segments } from '../components/segments.tsx';
import { TransactionList } from '../components/transaction-list.tsx';
import { useSession } from '../lib/session.ts';

const FEEDS = [
  { value: 'friends', label: 'Friends' },
  { value: 'user', label: 'Just mine' },
] as const;

export function HomePage(): ReactNode {
  const { me, queries, formatMoney } = useSession();
  const [search, setSearch] = useSearchParams();
  const feed = search.get('feed') === 'user' ? 'user' : 'friends';
  return (
    <Page title="Home" isTitleHidden>
      <section className="wallet" aria-label="Your balance">
        <p>Balance of @{me.username}</p>
        <p className="balance">{formatMoney(me.balance)}</p>
        <div className="actions">
          <Link className="button" href="/app/search?to=pay">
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
      <AccountNotices />
      <Segments
        legend="Whose payments to show"
        isLegendHidden
        options={FEEDS}
        value={feed}
        onChange={(value) => setSearch({ feed: value }, { replace: true })}
      />
      <TransactionList
        pages={queries.feed({ feed })}
        label="Payments"
        whenEmpty={
          feed === 'friends'
            ? 'Nothing here yet. Your payments will show here, with those that your friends share.'
            : 'You have not paid or been paid yet.'
        }
      />
    </Page>
  );
}
