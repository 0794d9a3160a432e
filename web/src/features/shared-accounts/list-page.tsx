import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { SharedAccount } from '../../../../src/client/index.ts';
import { useSession } from '../../api/session.ts';
import { Page } from '../../layout/page.tsx';
import { t } from '../../lib/language/messages.ts';
import { Amount } from '../../parts/amount.tsx';
import { PersonLink } from '../../parts/person.tsx';
import { QueryList } from '../../parts/query-list.tsx';
import { Empty } from '../../ui/display/empty.tsx';
import { Opening } from './opening.tsx';
import { sharedAccountsQuery } from './queries.ts';
import { personOf, ROLE_TEXTS } from './roles.ts';
import { SwitchButton } from './switch-button.tsx';

export default function SharedAccountsPage(): ReactNode {
  const { person, site } = useSession();
  const query = useQuery(sharedAccountsQuery(person.id));
  return (
    <Page
      title={t('Shared accounts')}
      parent="/app/account"
      lead={t('One balance for a club, a café or a class shop. Each member uses their own passkey.')}
    >
      <QueryList
        query={query}
        label={t('Shared accounts')}
        whenEmpty={<Empty icon="friends">{t('You belong to no shared account.')}</Empty>}
      >
        {(account) => <Row account={account} />}
      </QueryList>
      {!site.sharedAccounts && <small>{t('This site takes no new shared accounts.')}</small>}
      {site.sharedAccounts && query.data && <Opening existing={query.data} />}
    </Page>
  );
}

function Row({ account }: { account: SharedAccount }): ReactNode {
  const { id, balance, role, unreadCount } = account;
  return (
    <>
      <PersonLink person={personOf(account)} href={`/app/shared/${id}`} />
      <div className="row">
        <p>
          <strong>
            <Amount of={balance} />
          </strong>
          <br />
          <small>
            {ROLE_TEXTS[role].label}
            {unreadCount > 0 && ` · ${t('{count, plural, other {# unread}}', { count: unreadCount })}`}
          </small>
        </p>
        <SwitchButton account={account} />
      </div>
    </>
  );
}
