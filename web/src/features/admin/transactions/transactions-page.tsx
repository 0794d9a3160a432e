import { useInfiniteQuery, useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Link, useSearchParams } from 'wouter';
import type { Transaction } from '../../../../../src/client/index.ts';
import { useSession } from '../../../api/session.ts';
import { Page } from '../../../layout/page.tsx';
import { t } from '../../../lib/language/messages.ts';
import { Amount } from '../../../parts/amount.tsx';
import { Entry } from '../../../parts/entry.tsx';
import { Loaded } from '../../../parts/loaded.tsx';
import { PersonLink } from '../../../parts/person.tsx';
import { QueryList } from '../../../parts/query-list.tsx';
import { Age } from '../../../ui/display/age.tsx';
import { Empty } from '../../../ui/display/empty.tsx';
import { partiesOf } from '../../transactions/parties.ts';
import { memberQuery } from '../members/queries.ts';
import { PlainHeadline, stateOf } from './describing.tsx';
import { disclosedListQuery } from './queries.ts';

export function TransactionsPage(): ReactNode {
  const { me, site } = useSession();
  const wanted = useSearchParams()[0].get('member') ?? '';
  const memberId = /^[1-9]\d{0,14}$/.test(wanted) ? Number(wanted) : undefined;
  const transactions = useInfiniteQuery(disclosedListQuery(me, memberId));
  const nothing = site.oversight ? (
    <Empty icon="list">
      {t(
        'Nothing yet. Oversight is on, so new payments will be listed here. Earlier ones appear only if someone reports them.',
      )}
    </Empty>
  ) : (
    <Empty icon="private" action={{ href: '/app/admin/settings', label: t('Go to the settings') }}>
      {t(
        'Nothing to see. Oversight is off, so a payment appears here only if someone reports it. If you turn oversight on, members are told, and you see the payments that they make from then on.',
      )}
    </Empty>
  );
  return (
    <Page
      title={t('Payments')}
      parent={memberId ? `/app/admin/members/${memberId}` : '/app/admin/money'}
      lead={t('Payments and requests that were reported, reversed, or made while oversight was on.')}
    >
      {memberId && <Party id={memberId} />}
      <QueryList query={transactions} label={t('Payments')} whenEmpty={nothing}>
        {(transaction) => <Row transaction={transaction} />}
      </QueryList>
    </Page>
  );
}

function Party({ id }: { id: number }): ReactNode {
  const query = useQuery(memberQuery(useSession().me, id));
  return (
    <div className="card stack">
      <Loaded query={query}>
        {(member) => <PersonLink person={member} href={`/app/admin/members/${id}`} />}
      </Loaded>
      <Link href="/app/admin/transactions">{t("Show everyone's")}</Link>
    </div>
  );
}

function Row({ transaction }: { transaction: Transaction }): ReactNode {
  const { id, amount, note, hidden, dateCompleted, dateCreated } = transaction;
  const { payer, payee } = partiesOf(transaction);
  const state = stateOf(transaction);
  return (
    <Entry
      avatarOf={payer}
      named={[payer, payee]}
      headline={<PlainHeadline transaction={transaction} />}
      aside={amount !== undefined && <Amount of={amount} />}
      note={note}
      details={
        <>
          <Link className="whole-row" href={`/app/admin/transactions/${id}`}>
            <Age of={dateCompleted ?? dateCreated} />
          </Link>
          {hidden && <span>{t('Note hidden')}</span>}
          {state && <strong>{state}</strong>}
        </>
      }
    />
  );
}
