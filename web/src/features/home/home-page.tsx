import { type ReactNode, Suspense } from 'react';
import { Link } from 'wouter';
import { useSession } from '../../api/session.ts';
import { Page } from '../../layout/page.tsx';
import { t } from '../../lib/language/messages.ts';
import { onDemand } from '../../lib/language/on-demand.ts';
import { rich } from '../../lib/language/rich.ts';
import { Amount } from '../../parts/amount.tsx';
import { IfMay } from '../../parts/if-may.tsx';
import { Username } from '../../parts/person.tsx';
import { useTabs } from '../../ui/controls/tabs.tsx';
import { Empty } from '../../ui/display/empty.tsx';
import { Figure } from '../../ui/display/figure.tsx';
import { Icon } from '../../ui/display/icon.tsx';
import { UsernameNotice } from '../account/security/passkey-cautions.tsx';
import { feedQuery } from '../transactions/queries.ts';
import { TransactionList } from '../transactions/transaction-list.tsx';
import { DebtNote } from '../wallet/debt-note.tsx';
import { OwnMovements } from '../wallet/own-movements.tsx';
import { AccountNotices } from './account-notices.tsx';
import { RecentContacts } from './recent-contacts.tsx';
import { RecoveryWarning } from './recovery-warning.tsx';

const StudyCard = onDemand(() => import('../study/home-card.tsx'));

const FEEDS = [
  { value: 'friends', label: t('Friends') },
  { value: 'user', label: t('Just mine') },
] as const;
const EMPTY = {
  friends: (
    <Empty icon="friends" action={{ href: '/app/search', label: t('Find people') }}>
      {t('Nothing here yet. Your payments will show here, with those that your friends share.')}
    </Empty>
  ),
  user: (
    <Empty icon="send" action={{ href: '/app/search?to=pay', label: t('Pay someone') }}>
      {t('You have not paid or been paid yet.')}
    </Empty>
  ),
  shared: (
    <Empty icon="receive" action={{ href: '/app/code', label: t('Show its code') }}>
      {t('This account has not paid or been paid yet.')}
    </Empty>
  ),
};

export function HomePage(): ReactNode {
  const { me, site } = useSession();
  const [feed, tabs] = useTabs('feed', t('Whose payments to show'), FEEDS);
  const empty = EMPTY[me.shared ? 'shared' : feed];
  return (
    <Page title={t('Home')} isTitleHidden isWide>
      <div className="stack aside">
        <BalanceCard />
        {site.study && !me.shared && (
          <Suspense>
            <StudyCard participant={site.study.participant} />
          </Suspense>
        )}
        <IfMay to="pay">
          <RecentContacts />
        </IfMay>
        {!me.shared && (
          <>
            <RecoveryWarning />
            <UsernameNotice />
            <AccountNotices />
          </>
        )}
      </div>
      <div className="stack">
        {tabs}
        {feed === 'user' ? (
          <OwnMovements whenEmpty={empty} />
        ) : (
          <TransactionList pages={feedQuery(me.id, { feed })} label={t('Payments')} whenEmpty={empty} />
        )}
      </div>
    </Page>
  );
}

function BalanceCard(): ReactNode {
  const { me, formatMoney } = useSession();
  return (
    <section className="balance-card" aria-label={me.shared ? t("The account's balance") : t('Your balance')}>
      <div className="row">
        <p className="owner">{rich('Balance of {username}', { username: <Username person={me} /> })}</p>
        <Link className="icon-button" href="/app/code" aria-label={t('Your QR code')}>
          <Icon name="code" />
        </Link>
      </div>
      <Figure text={formatMoney(me.balance)}>
        <Link href="/app/wallet">
          {rich('{balance}<hidden>, open your wallet</hidden>', {
            balance: <Amount of={me.balance} />,
            hidden: (text) => <span className="visually-hidden">{text}</span>,
          })}
          <Icon name="onward" />
        </Link>
      </Figure>
      <DebtNote />
      <IfMay to="pay">
        <div className="actions">
          <Link className="button primary" href="/app/search?to=pay">
            {t('Pay', { context: 'verb' })}
          </Link>
          <Link className="button" href="/app/search?to=request">
            {t('Request', { context: 'verb' })}
          </Link>
          <Link className="button" href="/app/split">
            {t('Split', { context: 'verb' })}
          </Link>
        </div>
      </IfMay>
    </section>
  );
}
