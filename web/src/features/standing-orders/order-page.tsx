import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { StandingOrder } from '../../../../src/client/index.ts';
import { useSession } from '../../api/session.ts';
import { Page } from '../../layout/page.tsx';
import { formatDateTime } from '../../lib/dates.ts';
import { t } from '../../lib/language/messages.ts';
import { LargeAmount } from '../../parts/amount.tsx';
import { Loaded } from '../../parts/loaded.tsx';
import { Identity, Username } from '../../parts/person.tsx';
import { Icon } from '../../ui/display/icon.tsx';
import { AUDIENCE_TEXTS } from '../audience/audiences.ts';
import { standingOrders } from './client.ts';
import { OrderControls } from './order-controls.tsx';
import { runsQuery, standingOrderQuery } from './queries.ts';
import { RunList } from './run-list.tsx';
import { STATUS_LABELS, WhyStopped } from './status.tsx';
import { Headline, otherPartyOf, TermsSentence } from './terms-sentence.tsx';

export default function StandingOrderPage({ id }: { id: number }): ReactNode {
  const { me } = useSession();
  const query = useQuery(standingOrderQuery(me.id, id));
  const runs = runsQuery([me.id, 'runs', id], (paging) => standingOrders.listRuns(id, paging));
  return (
    <Page title={t('Standing order')} parent="/app/standing-orders">
      <Loaded query={query}>
        {(order) => (
          <>
            <Details order={order} />
            <h2>{t('History')}</h2>
            <RunList pages={runs} action={order.action} />
            <Link className="button text" href="/app/standing-orders">
              {t('All standing orders')}
            </Link>
          </>
        )}
      </Loaded>
    </Page>
  );
}

function Details({ order }: { order: StandingOrder }): ReactNode {
  const { me, person, actingFor } = useSession();
  const { id, action, actor, by, status, dateNext, audience, keyFingerprint } = order;
  const other = otherPartyOf(order, me.id);
  const isOwn = actor.id === me.id;
  const role = actingFor?.role ?? 'owner';
  const mayChange = isOwn && (role === 'owner' || (role === 'spender' && by?.id === person.id));
  return (
    <section className="card stack" aria-label={t('Terms')}>
      <div className="portrait">
        <Identity person={other} />
        <LargeAmount of={order.amount} />
        <p className="note" dir="auto">
          {order.note}
        </p>
        <TermsSentence terms={order} />
      </div>
      <dl className="facts">
        <dt>{t('Status')}</dt>
        <dd>
          <strong>{STATUS_LABELS[status]}</strong>
        </dd>
        {dateNext !== null && (
          <>
            <dt>{t('Next time')}</dt>
            <dd>{formatDateTime(dateNext)}</dd>
          </>
        )}
        {by && (
          <>
            <dt>{t('Set up by')}</dt>
            <dd>
              <Username person={by} />
            </dd>
          </>
        )}
        <dt>{t('Audience')}</dt>
        <dd>
          <Icon name={audience} /> {AUDIENCE_TEXTS[audience].label}
        </dd>
        {action === 'pay' && (
          <>
            <dt>{t('Signed', { context: 'standing order' })}</dt>
            <dd>{keyFingerprint ? t('Yes, so each payment has a receipt') : t('No')}</dd>
          </>
        )}
      </dl>
      <WhyStopped order={order} />
      {mayChange ? (
        <OrderControls
          order={order}
          summary={<Headline terms={order} other={<Username person={other} />} />}
          change={(change) => standingOrders.changeStandingOrder(id, { action: change })}
          read={() => standingOrders.getStandingOrder(id)}
        />
      ) : (
        dateNext !== null && (
          <small>
            {isOwn
              ? t('An owner of the account can pause or cancel it at any time.')
              : t('They can pause or cancel it at any time.')}
          </small>
        )
      )}
    </section>
  );
}
