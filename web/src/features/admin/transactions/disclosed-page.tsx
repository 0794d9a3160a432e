import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Person, Transaction } from '../../../../../src/client/index.ts';
import { useSession } from '../../../api/session.ts';
import { Page } from '../../../layout/page.tsx';
import { formatDateTime } from '../../../lib/dates.ts';
import { t } from '../../../lib/language/messages.ts';
import { rich } from '../../../lib/language/rich.ts';
import { LargeAmount } from '../../../parts/amount.tsx';
import { Loaded } from '../../../parts/loaded.tsx';
import { Username } from '../../../parts/person.tsx';
import { partiesOf, reverserOf } from '../../transactions/parties.ts';
import { PlainHeadline, stateOf } from './describing.tsx';
import { disclosedQuery } from './queries.ts';
import { Reversal } from './reversal.tsx';

export function DisclosedPage({ id }: { id: number }): ReactNode {
  const query = useQuery(disclosedQuery(useSession().me, id));
  const isRequest = query.data !== undefined && query.data.status !== 'settled';
  return (
    <Page
      title={isRequest ? t('Request', { context: 'noun' }) : t('Payment')}
      parent="/app/admin/transactions"
    >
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
  const { amount, note, hidden, by, dateCompleted, dateCreated } = transaction;
  const { payer, payee } = partiesOf(transaction);
  return (
    <section className="card stack">
      <div className="portrait">
        <p className="headline">
          <PlainHeadline transaction={transaction} />
        </p>
        {amount === undefined ? (
          <small>
            {t(
              'The amount is private. You see one only under oversight, or when one of the two people reports it.',
            )}
          </small>
        ) : (
          <LargeAmount of={amount} />
        )}
        <p className="note" dir="auto">
          {hidden ? <i>{t('Staff have hidden the note.')}</i> : note}
        </p>
      </div>
      <dl className="facts">
        <dt>{t('From')}</dt>
        <dd>
          <MemberLink person={payer} />
        </dd>
        <dt>{t('To')}</dt>
        <dd>
          <MemberLink person={payee} />
        </dd>
        <dt>{t('Date')}</dt>
        <dd>{formatDateTime(dateCompleted ?? dateCreated)}</dd>
        <dt>{t('Status')}</dt>
        <dd>
          <State transaction={transaction} />
        </dd>
        {by && (
          <>
            <dt>{t('By')}</dt>
            <dd>
              <MemberLink person={by} />
            </dd>
          </>
        )}
      </dl>
    </section>
  );
}

function State({ transaction }: { transaction: Transaction }): ReactNode {
  const { refundOf } = transaction;
  if (refundOf === undefined) return <>{stateOf(transaction) ?? t('Paid')}</>;
  const link = (text: ReactNode) => <Link href={`/app/admin/transactions/${refundOf}`}>{text}</Link>;
  return reverserOf(transaction)
    ? rich('A reversal of <link>this payment</link>', { link })
    : rich('A refund of <link>this payment</link>', { link });
}

function MemberLink({ person }: { person: Person }): ReactNode {
  const name = <Username person={person} />;
  return person.deleted ? name : <Link href={`/app/admin/members/${person.id}`}>{name}</Link>;
}
