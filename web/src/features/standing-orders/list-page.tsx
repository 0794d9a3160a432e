import { useInfiniteQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { StandingOrder } from '../../../../src/client/index.ts';
import { useMay } from '../../api/permissions.ts';
import { useSession } from '../../api/session.ts';
import { Page } from '../../layout/page.tsx';
import { t } from '../../lib/language/messages.ts';
import { Entry } from '../../parts/entry.tsx';
import { Name } from '../../parts/person.tsx';
import { QueryList } from '../../parts/query-list.tsx';
import { useTabs } from '../../ui/controls/tabs.tsx';
import { Empty } from '../../ui/display/empty.tsx';
import { Icon } from '../../ui/display/icon.tsx';
import { standingOrdersQuery } from './queries.ts';
import { Status } from './status.tsx';
import { Headline, otherPartyOf } from './terms-sentence.tsx';

const DIRECTIONS = [
  { value: 'outgoing', label: t('Yours', { context: 'standing orders' }) },
  { value: 'incoming', label: t('From others') },
] as const;

const EMPTY = {
  outgoing: (
    <Empty icon="clock" action={{ href: '/app/search?to=pay', label: t('Choose someone') }}>
      {t(
        'To pay or ask someone later, or again and again, choose them and press “Later or repeat” on the form.',
      )}
    </Empty>
  ),
  outgoingForViewer: <Empty icon="clock">{t('This account has no standing orders.')}</Empty>,
  incoming: (
    <Empty icon="clock">{t('An order that pays or asks you is listed here from its first time on.')}</Empty>
  ),
};

export default function StandingOrdersPage(): ReactNode {
  const { me } = useSession();
  const [direction, tabs] = useTabs('direction', t('Whose standing orders to show'), DIRECTIONS);
  const mayOrder = useMay('request');
  const live = useInfiniteQuery(standingOrdersQuery(me.id, { direction, status: 'live' }));
  const ended = useInfiniteQuery(standingOrdersQuery(me.id, { direction, status: 'ended' }));
  return (
    <Page title={t('Standing orders')} parent="/app/account">
      {tabs}
      <QueryList
        query={live}
        label={t('Standing orders')}
        whenEmpty={EMPTY[direction === 'outgoing' && !mayOrder ? 'outgoingForViewer' : direction]}
        isManual
      >
        {(order) => <OrderRow order={order} />}
      </QueryList>
      {ended.data?.length !== 0 && !ended.isPending && (
        <>
          <h2>{t('Ended', { context: 'standing orders' })}</h2>
          <QueryList query={ended} label={t('Ended standing orders')} whenEmpty={null}>
            {(order) => <OrderRow order={order} />}
          </QueryList>
        </>
      )}
    </Page>
  );
}

function OrderRow({ order }: { order: StandingOrder }): ReactNode {
  const other = otherPartyOf(order, useSession().me.id);
  return (
    <Entry
      avatarOf={other}
      named={[other]}
      headline={<Headline terms={order} other={<Name person={other} />} />}
      note={order.note}
      details={
        <>
          <Link className="whole-row" href={`/app/standing-orders/${order.id}`}>
            <Status order={order} />
          </Link>
          {order.keyFingerprint && (
            <span>
              <Icon name="key" /> {t('Signed', { context: 'standing order' })}
            </span>
          )}
        </>
      }
    />
  );
}
