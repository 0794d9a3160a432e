import { useInfiniteQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { useSession } from '../../../api/session.ts';
import { Outcome } from '../../../parts/action-controls.tsx';
import { Amount, LargeAmount } from '../../../parts/amount.tsx';
import { Identity } from '../../../parts/person.tsx';
import { Button } from '../../../ui/controls/button.tsx';
import { Age } from '../../../ui/display/age.tsx';
import { Caution } from '../../../ui/display/caution.tsx';
import { List } from '../../../ui/display/list.tsx';
import type { Notice } from '../../../ui/display/toast.tsx';
import { Rate, WhenSentence } from '../../standing-orders/terms-sentence.tsx';
import { countPeople } from '../counts.ts';
import { isOutdated, type Order } from './order.ts';
import { operationsQuery, schedulesQuery } from './queries.ts';
import { RecipientsText } from './recipients-text.tsx';
import { ScheduleHeadline } from './schedules.tsx';
import type { Ordering } from './use-order.ts';

const RECENT_SECONDS = 60 * 60;

const TEXTS = {
  grant: { each: 'Each person gets', send: 'Grant to' },
  charge: { each: 'Each person pays', send: 'Charge' },
  reset: { each: 'Each balance becomes', send: 'Reset for' },
};

const NO_ANSWER: Notice = {
  tone: 'doubt',
  text: 'You sent this earlier, and no answer came. Trying again is safe: it cannot go through twice.',
};

export function OrderReview({ order, ordering }: { order: Order; ordering: Ordering }): ReactNode {
  const { action, isInDoubt, hasOtherAttempt, leave } = ordering;
  const { kind, amount, note, group, all, userIDs, schedule } = order.terms;
  const { count, total, overdrawnCount, people } = order.review;
  const sendLabel = schedule ? `Schedule the ${kind}` : `${TEXTS[kind].send} ${countPeople(count)}`;
  const label = isInDoubt ? 'Try again' : sendLabel;
  const needsNewReview = isOutdated(action.error);
  return (
    <>
      <section className="card stack">
        <div className="portrait">
          <small>{TEXTS[kind].each}</small>
          <LargeAmount of={amount} />
          <p className="note" dir="auto">
            {note}
          </p>
          {schedule && kind !== 'reset' && (
            <WhenSentence schedule={schedule}>
              <ScheduleHeadline
                {...{ action: kind, amount, schedule, all, group, people }}
                peopleCount={userIDs?.length}
              />
            </WhenSentence>
          )}
        </div>
        <dl className="facts">
          <dt>For</dt>
          <dd>
            <RecipientsText {...{ all, group, people, count }} />
          </dd>
          <dt>{kind === 'reset' ? 'Total change' : schedule ? 'Each time' : 'In total'}</dt>
          <dd>
            <strong>
              <Amount of={Math.abs(total)} direction={total < 0 ? 'out' : 'in'} />
            </strong>
          </dd>
        </dl>
        {schedule && !userIDs && (
          <small>These are the people as of now. Who they are is looked up anew each time.</small>
        )}
        {hasOtherAttempt && (
          <Caution>What you sent earlier may still go through. This is a separate one.</Caution>
        )}
        {overdrawnCount > 0 && !schedule && (
          <Caution>
            {countPeople(overdrawnCount)} will {kind === 'grant' && 'still '}be overdrawn. They can be paid,
            but cannot pay.
          </Caution>
        )}
        {kind === 'reset' && (
          <Caution>
            This cannot be undone. Their pending requests are cancelled. All past payments stay in the
            history.
          </Caution>
        )}
        {kind !== 'reset' && !schedule && <RepeatCaution order={order} />}
        {schedule && !isInDoubt && !action.isBusy && <ScheduledCaution order={order} />}
        <Outcome of={{ notice: action.notice ?? (isInDoubt ? NO_ANSWER : undefined) }} />
        <div className="actions">
          {!needsNewReview && (
            <Button isGuarded look="primary" disabled={action.isBusy} onClick={() => action.run(order)}>
              {action.isBusy ? 'Sending…' : label}
            </Button>
          )}
          {(isInDoubt || needsNewReview) && (
            <Button isGuarded look="quiet" onClick={leave}>
              {needsNewReview ? 'Back to the form' : 'Leave it and start a new one'}
            </Button>
          )}
        </div>
      </section>
      <h2>{count > people.length ? `${people.length} of the ${countPeople(count)}` : 'Who it is for'}</h2>
      <List label="Who it is for" items={people}>
        {(person) => (
          <div className="person">
            <Identity person={person} />
          </div>
        )}
      </List>
    </>
  );
}

/** The idempotency key cannot tell that another organiser, or another device, has just done the same. */
function RepeatCaution({ order: { terms, review } }: { order: Order }): ReactNode {
  const operations = useInfiniteQuery(operationsQuery(useSession().me)).data ?? [];
  const same = operations.find(
    ({ kind, amount, group, count, people, undone, date }) =>
      kind === terms.kind &&
      amount === terms.amount &&
      group === terms.group &&
      count === review.count &&
      (people ?? []).every(({ id }, place) => id === review.people[place]?.id) &&
      !undone &&
      Date.now() / 1000 - date < RECENT_SECONDS,
  );
  return (
    same && (
      <Caution>
        A {terms.kind} like this one was made <Age of={same.date} />. This would be a second.
      </Caution>
    )
  );
}

function ScheduledCaution({ order: { terms } }: { order: Order }): ReactNode {
  const live = useInfiniteQuery(schedulesQuery(useSession().me, 'live')).data ?? [];
  const same = live.find(
    ({ action, amount, group, people = [], peopleCount }) =>
      action === terms.kind &&
      amount === terms.amount &&
      group === terms.group &&
      peopleCount === terms.userIDs?.length &&
      people.every(({ id }) => terms.userIDs?.includes(id)),
  );
  return (
    same && (
      <Caution>
        A {terms.kind} of <Rate {...same} /> is already scheduled for them. This would be a second.
      </Caution>
    )
  );
}
