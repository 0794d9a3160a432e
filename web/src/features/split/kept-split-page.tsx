import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { KeptSplit, Transaction } from '../../../../src/client/index.ts';
import { useSession } from '../../api/session.ts';
import { Page } from '../../layout/page.tsx';
import { formatDateTime } from '../../lib/dates.ts';
import { Amount, LargeAmount } from '../../parts/amount.tsx';
import { IfMay } from '../../parts/if-may.tsx';
import { Loaded } from '../../parts/loaded.tsx';
import { Identity } from '../../parts/person.tsx';
import { List } from '../../ui/display/list.tsx';
import { noteOf } from '../transactions/note.tsx';
import { PaidBack } from '../transactions/related.tsx';
import { Progress, sharesThatAre } from './progress.tsx';
import { splitQuery } from './queries.ts';
import { RemindButton } from './remind-button.tsx';
import './split.css';
import { t } from '../../lib/language/messages.ts';

const STATES: Record<Transaction['status'], string> = {
  settled: t('Paid', { context: 'share of a bill' }),
  pending: t('Waiting', { context: 'share of a bill' }),
  denied: t('Denied', { context: 'share of a bill' }),
  cancelled: t('Cancelled', { context: 'share of a bill' }),
};

export default function KeptSplitPage({ id }: { id: number }): ReactNode {
  return (
    <Page title={t('Split bill', { context: 'noun' })} parent="/app/splits">
      <Loaded query={useQuery(splitQuery(useSession().me.id, id))}>
        {(split) => (
          <>
            <Summary split={split} />
            <h2>{t('Shares', { context: 'of a bill' })}</h2>
            <List label={t('Shares', { context: 'of a bill' })} items={split.transactions}>
              {(request) => <Share request={request} />}
            </List>
          </>
        )}
      </Loaded>
    </Page>
  );
}

function Summary({ split }: { split: KeptSplit }): ReactNode {
  const totalOf = (status: Transaction['status']): number =>
    sharesThatAre(split, status).reduce((sum, { amount = 0 }) => sum + amount, 0);
  return (
    <section className="card stack" aria-label={t('The bill')}>
      <div className="portrait">
        <LargeAmount of={split.amount} />
        <p className="note" dir="auto">
          {noteOf(split)}
        </p>
        <Progress split={split} />
      </div>
      <IfMay to="request">
        <RemindButton split={split} />
      </IfMay>
      <dl className="facts">
        <dt>{t('Paid to you')}</dt>
        <dd>
          <Amount of={totalOf('settled')} />
        </dd>
        <dt>{t('Still to come')}</dt>
        <dd>
          <Amount of={totalOf('pending')} />
        </dd>
        <dt>{t('Your share')}</dt>
        <dd>
          <Amount of={split.ownShare} />
        </dd>
        <dt>{t('Date')}</dt>
        <dd>{formatDateTime(split.dateCreated)}</dd>
      </dl>
    </section>
  );
}

function Share({ request }: { request: Transaction }): ReactNode {
  const { id, target, amount, status } = request;
  return (
    <Link className="person" href={`/app/transactions/${id}`}>
      <Identity person={target} />
      <span className="share-state">
        <Amount of={amount} />
        <small>
          <strong data-status={status}>{STATES[status]}</strong>
        </small>
      </span>
      {request.refundedAmount !== undefined && (
        <small className="share-refund">
          <PaidBack transaction={request} />
        </small>
      )}
    </Link>
  );
}
