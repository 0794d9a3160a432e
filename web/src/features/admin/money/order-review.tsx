import { useInfiniteQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { useSession } from '../../../api/session.ts';
import { t } from '../../../lib/language/messages.ts';
import { rich } from '../../../lib/language/rich.ts';
import { Outcome } from '../../../parts/action-controls.tsx';
import { Amount, LargeAmount } from '../../../parts/amount.tsx';
import { Identity } from '../../../parts/person.tsx';
import { Button } from '../../../ui/controls/button.tsx';
import { Age } from '../../../ui/display/age.tsx';
import { Caution } from '../../../ui/display/caution.tsx';
import { List } from '../../../ui/display/list.tsx';
import type { Notice } from '../../../ui/display/toast.tsx';
import { Rate, WhenSentence } from '../../standing-orders/terms-sentence.tsx';
import { isOutdated, type Order } from './order.ts';
import { operationsQuery, schedulesQuery } from './queries.ts';
import { RecipientsLabel } from './recipients-label.tsx';
import { ScheduleHeadline } from './schedules.tsx';
import type { Ordering } from './use-order.ts';

const RECENT_SECONDS = 60 * 60;

const TEXTS = {
  grant: {
    each: t('Each person gets'),
    send: (count: number) => t('Grant to {count, plural, one {# person} other {# people}}', { count }),
  },
  charge: {
    each: t('Each person pays'),
    send: (count: number) => t('Charge {count, plural, one {# person} other {# people}}', { count }),
  },
  reset: {
    each: t('Each balance becomes'),
    send: (count: number) => t('Reset for {count, plural, one {# person} other {# people}}', { count }),
  },
};

const NO_ANSWER: Notice = {
  tone: 'doubt',
  text: t('You sent this earlier, and no answer came. Trying again is safe: it cannot go through twice.'),
};

export function OrderReview({ order, ordering }: { order: Order; ordering: Ordering }): ReactNode {
  const { action, isInDoubt, hasOtherAttempt, leave } = ordering;
  const { kind, amount, note, group, all, userIDs, schedule } = order.terms;
  const { count, total, overdrawnCount, people } = order.review;
  const scheduleLabel = kind === 'grant' ? t('Schedule the grant') : t('Schedule the charge');
  const sendLabel = schedule ? scheduleLabel : TEXTS[kind].send(count);
  const label = isInDoubt ? t('Try again') : sendLabel;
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
          <dt>{t('For', { context: 'before the recipients' })}</dt>
          <dd>
            <RecipientsLabel {...{ all, group, people, count }} />
          </dd>
          <dt>{kind === 'reset' ? t('Total change') : schedule ? t('Each time') : t('In total')}</dt>
          <dd>
            <strong>
              <Amount of={Math.abs(total)} direction={total < 0 ? 'out' : 'in'} />
            </strong>
          </dd>
        </dl>
        {schedule && !userIDs && (
          <small>{t('These are the people as of now. Who they are is looked up anew each time.')}</small>
        )}
        {hasOtherAttempt && (
          <Caution>{t('What you sent earlier may still go through. This is a separate one.')}</Caution>
        )}
        {overdrawnCount > 0 && !schedule && (
          <Caution>
            {kind === 'grant'
              ? t(
                  '{count, plural, one {# person} other {# people}} will still be overdrawn. They can be paid, but cannot pay.',
                  { count: overdrawnCount },
                )
              : t(
                  '{count, plural, one {# person} other {# people}} will be overdrawn. They can be paid, but cannot pay.',
                  { count: overdrawnCount },
                )}
          </Caution>
        )}
        {kind === 'reset' && (
          <Caution>
            {t(
              'This cannot be undone. Their pending requests are cancelled. All past payments stay in the history.',
            )}
          </Caution>
        )}
        {kind !== 'reset' && !schedule && <RepeatCaution order={order} />}
        {schedule && !isInDoubt && !action.isBusy && <ScheduledCaution order={order} />}
        <Outcome of={{ notice: action.notice ?? (isInDoubt ? NO_ANSWER : undefined) }} />
        <div className="actions">
          {!needsNewReview && (
            <Button isGuarded look="primary" disabled={action.isBusy} onClick={() => action.run(order)}>
              {action.isBusy ? t('Sending…') : label}
            </Button>
          )}
          {(isInDoubt || needsNewReview) && (
            <Button isGuarded look="quiet" onClick={leave}>
              {needsNewReview ? t('Back to the form') : t('Leave it and start a new one')}
            </Button>
          )}
        </div>
      </section>
      <h2>
        {count > people.length
          ? t('{shown, number} of the {count, plural, one {# person} other {# people}}', {
              shown: people.length,
              count,
            })
          : t('Who it is for')}
      </h2>
      <List label={t('Who it is for')} items={people}>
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
        {terms.kind === 'grant'
          ? rich('A grant like this one was made {when}. This would be a second.', {
              when: <Age of={same.date} />,
            })
          : rich('A charge like this one was made {when}. This would be a second.', {
              when: <Age of={same.date} />,
            })}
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
        {terms.kind === 'grant'
          ? t('A grant is already scheduled for them:')
          : t('A charge is already scheduled for them:')}{' '}
        <Rate {...same} />
        <br />
        {t('This would be a second.')}
      </Caution>
    )
  );
}
