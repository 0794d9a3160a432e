import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Person, Transaction } from '../../../../../src/client/index.ts';
import { useSession } from '../../../api/session.ts';
import { Page } from '../../../layout/page.tsx';
import { formatDateTime } from '../../../lib/dates.ts';
import { LargeAmount } from '../../../parts/amount.tsx';
import { Loaded } from '../../../parts/loaded.tsx';
import { Username } from '../../../parts/person.tsx';
import { partiesOf } from '../../transactions/parties.ts';
import { PlainHeadline, stateOf } from './describing.tsx';
import { disclosedQuery } from './queries.ts';
import { Reversal } from './reversal.tsx';

export function DisclosedPage({ id }: { id: number }): ReactNode {
  const query = useQuery(disclosedQuery(useSession().me, id));
  const isRequest = query.data !== undefined && query.data.status !== 'settled';
  return (
    <Page title={isRequest ? 'Request' : 'Payment'} parent="/app/admin/transactions">
      <Loaded query={query}>
        {(transaction) => (
          <>
            <Details transaction={transaction} />
            <Reversal payment={transaction} />
          </>
        )}
      </Loaded>
    </Page>
  );
}

function Details({ transaction }: { transaction: Transaction }): ReactNode {
  const { amount, note, hidden, refundOf, by, dateCompleted, dateCreated } = transaction;
  const { payer, payee } = partiesOf(transaction);
  return (
    <section className="card stack">
      <div className="portrait">
        <p className="headline">
          <PlainHeadline transaction={transaction} />
        </p>
        {amount === undefined ? (
          <small>
            The amount is private. You see one only under oversight, or when one of the two people reports it.
          </small>
        ) : (
          <LargeAmount of={amount} />
        )}
        <p className="note" dir="auto">
          {hidden ? <i>Staff have hidden the note.</i> : note}
        </p>
      </div>
      <dl className="facts">
        <dt>From</dt>
        <dd>
          <MemberLink person={payer} />
        </dd>
        <dt>To</dt>
        <dd>
          <MemberLink person={payee} />
        </dd>
        <dt>Date</dt>
        <dd>{formatDateTime(dateCompleted ?? dateCreated)}</dd>
        <dt>Status</dt>
        <dd>
          {stateOf(transaction) ?? 'Paid'}
          {refundOf !== undefined && (
            <>
              {' '}
              of <Link href={`/app/admin/transactions/${refundOf}`}>this payment</Link>
            </>
          )}
        </dd>
        {by && (
          <>
            <dt>By</dt>
            <dd>
              <MemberLink person={by} />
            </dd>
          </>
        )}
      </dl>
    </section>
  );
}

function MemberLink({ person }: { person: Person }): ReactNode {
  const name = <Username person={person} />;
  return person.deleted ? name : <Link href={`/app/admin/members/${person.id}`}>{name}</Link>;
}
