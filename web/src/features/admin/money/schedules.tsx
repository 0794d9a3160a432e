import { useInfiniteQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import type { MintStandingOrder } from '../../../../../src/client/index.ts';
import { useSession } from '../../../api/session.ts';
import { t } from '../../../lib/language/messages.ts';
import { rich } from '../../../lib/language/rich.ts';
import { LoadFailure } from '../../../parts/loaded.tsx';
import { Username } from '../../../parts/person.tsx';
import { QueryList } from '../../../parts/query-list.tsx';
import { Button } from '../../../ui/controls/button.tsx';
import { OrderControls } from '../../standing-orders/order-controls.tsx';
import { RunList } from '../../standing-orders/run-list.tsx';
import { Status, WhyStopped } from '../../standing-orders/status.tsx';
import { Rate, WhenSentence } from '../../standing-orders/terms-sentence.tsx';
import { admin } from '../queries.ts';
import { scheduleRunsQuery, schedulesQuery } from './queries.ts';
import { GroupName, RecipientsLabel } from './recipients-label.tsx';

/** The standing orders of all organisers. A site that has never had one is shown nothing. */
export function Schedules(): ReactNode {
  const { me } = useSession();
  const live = useInfiniteQuery(schedulesQuery(me, 'live'));
  const ended = useInfiniteQuery(schedulesQuery(me, 'ended'));
  if (![live, ended].some(({ data, error }) => error || data?.length)) return null;
  return (
    <>
      <h2>{t('Standing orders')}</h2>
      <QueryList query={live} label={t('Standing orders')} whenEmpty={null} isManual>
        {(order) => <ScheduleRow order={order} />}
      </QueryList>
      {!ended.data && ended.error && <LoadFailure error={ended.error} />}
      {Boolean(ended.data?.length) && (
        <Disclosure label={t('Standing orders that have ended')}>
          <QueryList query={ended} label={t('Ended standing orders')} whenEmpty={null} isManual>
            {(order) => <ScheduleRow order={order} />}
          </QueryList>
        </Disclosure>
      )}
    </>
  );
}

function ScheduleRow({ order }: { order: MintStandingOrder }): ReactNode {
  const { me } = useSession();
  const { id, action, actor, note, schedule } = order;
  return (
    <>
      <div>
        <div className="headline">
          <WhenSentence schedule={schedule}>
            <ScheduleHeadline {...order} />
          </WhenSentence>
        </div>
        <p className="note" dir="auto">
          {note}
        </p>
        <small className="details">
          <span>{rich('By {who}', { who: <Username person={actor} /> })}</span>
          <Status order={order} />
        </small>
        <WhyStopped order={order} />
      </div>
      <OrderControls
        order={order}
        summary={<ScheduleHeadline {...order} />}
        change={(change) => admin.changeStandingOrder(id, { action: change })}
        read={() => admin.getStandingOrder(id)}
      />
      <Disclosure label={t('What it has done')}>
        <RunList pages={scheduleRunsQuery(me, id)} action={action} look="plain" />
      </Disclosure>
    </>
  );
}

const ACTION_LABELS = {
  grant: { one: t('Grant:'), each: t('Grant to each:') },
  charge: { one: t('Charge:'), each: t('Charge to each:') },
};

type Terms = Pick<
  MintStandingOrder,
  'action' | 'amount' | 'schedule' | 'all' | 'group' | 'people' | 'peopleCount'
>;

/** Like "Grant to each: 8.00 a week", above "Everyone in Year 9". */
export function ScheduleHeadline({ action, all, group, people, peopleCount = 0, ...rate }: Terms): ReactNode {
  return (
    <>
      {ACTION_LABELS[action][peopleCount === 1 ? 'one' : 'each']} <Rate {...rate} />
      <br />
      {all && t('Everyone')}
      {group !== undefined && rich('Everyone in {group}', { group: <GroupName group={group} /> })}
      {peopleCount > 0 && <RecipientsLabel people={people} count={peopleCount} />}
    </>
  );
}

/** Its content is mounted, and so read from the server, only once it is opened. */
function Disclosure({ label, children }: { label: string; children: ReactNode }): ReactNode {
  const [isOpen, setIsOpen] = useState(false);
  return (
    <>
      <Button look="text" aria-expanded={isOpen} onClick={() => setIsOpen(!isOpen)}>
        {label}
      </Button>
      {isOpen && children}
    </>
  );
}
