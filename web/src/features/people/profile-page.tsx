import { useQuery } from '@tanstack/react-query';
import { type ReactNode, Suspense } from 'react';
import { Link } from 'wouter';
import type { Profile, Relationship } from '../../../../src/client/index.ts';
import { useMay } from '../../api/permissions.ts';
import { useSession } from '../../api/session.ts';
import { Page } from '../../layout/page.tsx';
import { t } from '../../lib/language/messages.ts';
import { onDemand } from '../../lib/language/on-demand.ts';
import { Loaded } from '../../parts/loaded.tsx';
import { Identity, Username } from '../../parts/person.tsx';
import { useTabs } from '../../ui/controls/tabs.tsx';
import { Empty } from '../../ui/display/empty.tsx';
import { useReporting } from '../reporting/use-reporting.tsx';
import { feedQuery } from '../transactions/queries.ts';
import { TransactionList } from '../transactions/transaction-list.tsx';
import { FriendButtons } from './friend-buttons.tsx';
import { profileQuery } from './queries.ts';

const Sells = onDemand(() => import('../shop/buying/sells.tsx'));

const RELATIONSHIP_TEXTS: Partial<Record<Relationship, string>> = {
  me: t('This is you'),
  friend: t('You are friends'),
  youRequested: t('Friend request sent'),
  theyRequested: t('Wants to be your friend'),
  blocked: t('You have blocked them'),
};
const FEEDS = [
  { value: 'user', label: t('Payments') },
  { value: 'betweenUs', label: t('Between us') },
] as const;
const EMPTY = {
  user: <Empty icon="private">{t('There are no payments that you can see.')}</Empty>,
  betweenUs: <Empty icon="send">{t('The two of you have not paid each other yet.')}</Empty>,
};

export function ProfilePage({ id }: { id: number }): ReactNode {
  const { me, site } = useSession();
  const query = useQuery(profileQuery(me.id, id));
  const [chosen, tabs] = useTabs('feed', t('Which payments to show'), FEEDS);
  const feed = id === me.id ? 'user' : chosen;
  return (
    <Page
      isTitlePersonal
      title={query.data ? `@${query.data.username}` : t('Profile')}
      heading={query.data && <Username person={query.data} />}
      isTitleHidden
      parent="/app/search"
    >
      <Loaded query={query}>
        {(profile) => (
          <>
            <ProfileCard profile={profile} />
            <Suspense>{site.shop && <Sells sellerID={id} />}</Suspense>
            {id === me.id ? <h2>{t('Payments')}</h2> : tabs}
            <TransactionList
              pages={feedQuery(me.id, { feed, partyID: id })}
              label={t('Payments')}
              whenEmpty={EMPTY[feed]}
            />
          </>
        )}
      </Loaded>
    </Page>
  );
}

function ProfileCard({ profile }: { profile: Profile }): ReactNode {
  const { id, friendsCount, relationship, shared } = profile;
  const standing =
    shared && relationship === 'me' ? t('You are acting for it') : RELATIONSHIP_TEXTS[relationship];
  const reporting = useReporting({ person: profile }, t('Report this name'));
  const mayUseFirst = useMay('pay') || relationship === 'me';
  const mayUseSecond = useMay(relationship === 'me' ? 'manage' : 'request');
  const [first, second] =
    relationship === 'me'
      ? ([
          ['/app/code', t('Show my code')],
          ['/app/account/profile', t('Edit profile')],
        ] as const)
      : ([
          [`/app/pay/${id}`, t('Pay', { context: 'verb' })],
          [`/app/request/${id}`, t('Request', { context: 'verb' })],
        ] as const);
  return (
    <section className="card stack">
      <div className="portrait">
        <Identity person={profile} />
        <small>
          {shared && `${t('Shared account')} · `}
          <Link href={`/app/people/${id}/friends`}>
            {t('{count, plural, one {# friend} other {# friends}}', { count: friendsCount })}
          </Link>
          {standing && ` · ${standing}`}
        </small>
      </div>
      {relationship !== 'blocked' && mayUseFirst && (
        <div className="actions">
          <Link className="button primary" href={first[0]}>
            {first[1]}
          </Link>
          {mayUseSecond && (
            <Link className="button" href={second[0]}>
              {second[1]}
            </Link>
          )}
        </div>
      )}
      {relationship !== 'me' && (
        <>
          <FriendButtons person={profile} relationship={relationship} mayBlock />
          {reporting.button}
          {reporting.form}
        </>
      )}
    </section>
  );
}
