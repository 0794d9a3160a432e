import { useInfiniteQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import type { MintStandingOrder } from '../../../../../src/client/index.ts';
import { useSession } from '../../../api/session.ts';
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
import { GroupName, RecipientsText } from './recipients-text.tsx';

/** The standing orders of all organisers. A site that has never had one is shown nothing. */
export function Schedules(): ReactNode {
  const { me } = useSession();
  const live = useInfiniteQuery(schedulesQuery(me, 'live'));
  const ended = useInfiniteQuery(schedulesQuery(me, 'ended'));
  if (![live, ended].some(({ data, error }) => error || data?.length)) return null;
  return (
    <>
      <h2>Standing orders</h2>
      <QueryList query={live} label="Standing orders" whenEmpty={null} isManual>
        {(order) => <ScheduleRow order={order} />}
      </QueryList>
      {!ended.data && ended.error && <LoadFailure error={ended.error} />}
      {Boolean(ended.data?.length) && (
        <Disclosure label="Standing orders that have ended">
          <QueryList query={ended} label="Ended standing orders" whenEmpty={null} isManual>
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
          <span>
            By <Username person={actor} />
          </span>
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
      <Disclosure label="What it has done">
        <RunList pages={scheduleRunsQuery(me, id)} action={action} look="plain" />
      </Disclosure>
    </>
  );
}

type Terms = Pick<
  MintStandingOrder,
  'action' | 'amount' | 'schedule' | 'all' | 'group' | 'people' | 'peopleCount'
>;

/** Like "Grant 8.00 a week to everyone in Year 9". */
export function ScheduleHeadline({ action, all, group, people, peopleCount = 0, ...rate }: Terms): ReactNode {
  return (
    <>
      {action === 'grant' ? 'Grant' : 'Charge'} <Rate {...rate} /> to {all && 'everyone'}
      {group !== undefined && (
        <>
          everyone in <GroupName group={group} />
        </>
      )}
      {peopleCount > 1 && 'each of '}
      {peopleCount > 0 && <RecipientsText people={people} count={peopleCount} />}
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
