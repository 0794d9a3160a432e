import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { SharedAccount } from '../../../../src/client/index.ts';
import { useSession } from '../../api/session.ts';
import { Page } from '../../layout/page.tsx';
import { t } from '../../lib/language/messages.ts';
import { rich } from '../../lib/language/rich.ts';
import { Amount, LargeAmount } from '../../parts/amount.tsx';
import { Loaded } from '../../parts/loaded.tsx';
import { Identity } from '../../parts/person.tsx';
import { Empty } from '../../ui/display/empty.tsx';
import { List } from '../../ui/display/list.tsx';
import { AddMember } from './add-member.tsx';
import { Leaving } from './leaving.tsx';
import { MemberRow } from './member-row.tsx';
import { sharedAccountQuery } from './queries.ts';
import { personOf, ROLE_TEXTS } from './roles.ts';
import { SwitchButton } from './switch-button.tsx';

export default function SharedAccountPage({ id }: { id: number }): ReactNode {
  const query = useQuery(sharedAccountQuery(useSession().person.id, id));
  return (
    <Page title={t('Shared account')} parent="/app/shared">
      <Loaded query={query}>
        {(found) => {
          if (!found)
            return (
              <Empty icon="friends" action={{ href: '/app/shared', label: t('Your shared accounts') }}>
                {t('You are not a member of this shared account, or it has been closed.')}
              </Empty>
            );
          const { account, members } = found;
          const isOwner = account.role === 'owner';
          const hasOtherOwner = members.filter(({ role }) => role === 'owner').length > 1;
          return (
            <>
              <Summary account={account} />
              <h2>{t('Members')}</h2>
              <List label={t('Members')} items={members}>
                {(member) => <MemberRow account={account} member={member} hasOtherOwner={hasOtherOwner} />}
              </List>
              {isOwner && !account.suspended && <AddMember account={account} members={members} />}
              <Leaving account={account} mayLeave={!isOwner || hasOtherOwner} />
            </>
          );
        }}
      </Loaded>
    </Page>
  );
}

function Summary({ account }: { account: SharedAccount }): ReactNode {
  const { me } = useSession();
  const { id, balance, role, dailyLimit, limitLeft, suspended } = account;
  return (
    <section className="card stack" aria-label={t('The account')}>
      <div className="portrait">
        <Identity person={personOf(account)} />
        <LargeAmount of={balance} />
      </div>
      <p>
        {ROLE_TEXTS[role].youAre}{' '}
        {dailyLimit !== null &&
          rich('You can still pay {left} of your {limit} a day.', {
            left: <Amount of={limitLeft} />,
            limit: <Amount of={dailyLimit} />,
          })}
      </p>
      <SwitchButton account={account} look="primary" />
      {!me.shared && !suspended && (
        <Link className="button" href={`/app/pay/${id}`}>
          {t('Pay into it')}
        </Link>
      )}
    </section>
  );
}
