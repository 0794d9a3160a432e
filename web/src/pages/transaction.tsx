import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Person, Transaction } from '../../../src/client/index.ts';
import { Loaded } from '../components/loaded.tsx';
import { Page } from '../components/page.tsx';
import { RequestButtons } from '../components/request-buttons.tsx';
import { partiesOf, TransactionSummary } from '../components/transaction-summary.tsx';
import { formatDateTime } from '../lib/dates.ts';
import { useSession } from '../lib/session.ts';

const TITLES: Record<Transaction['status'], string> = {
  settled: 'Payment complete',
  pending: 'Request pending',
  denied: 'Request denied',
  cancelled: 'Request cancelled',
};

const handleOf = (person: Person): string => (person.deleted ? person.displayName : `@${person.username}`);

export function TransactionPage({ id }: { id: number }): ReactNode {
  const query = useQuery(useSession().queries.transaction(id));
  return (
    <Page title={query.data ? TITLES[query.data.status] : 'Transaction'}>
      <Loaded query={query}>{(transaction) => <Details transaction={transaction} />}</Loaded>
      <Link className="button quiet" href="/">
        Back to home
      </Link>
    </Page>
  );
}

function Details({ transaction }: { transaction: Transaction }): ReactNode {
  const { formatMoney } = useSession();
  const { status, balance, dateCreated, dateCompleted } = transaction;
  const { payer, payee } = partiesOf(transaction);
  return (
    <section className="card stack">
      <TransactionSummary transaction={transaction} />
      <dl className="facts">
        <dt>From</dt>
        <dd>{handleOf(payer)}</dd>
        <dt>To</dt>
        <dd>{handleOf(payee)}</dd>
        <dt>Date</dt>
        <dd>{formatDateTime(dateCompleted ?? dateCreated)}</dd>
        {status === 'settled' && balance !== undefined && (
          <>
            <dt>Balance after</dt>
            <dd>{formatMoney(balance)}</dd>
          </>
        )}
      </dl>
      {status === 'pending' && <RequestButtons request={transaction} />}
    </section>
  );
}
