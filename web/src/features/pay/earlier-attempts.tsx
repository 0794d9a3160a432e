import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { StandingOrder } from '../../../../src/client/index.ts';
import { useSession } from '../../api/session.ts';
import { t } from '../../lib/language/messages.ts';
import { rich } from '../../lib/language/rich.ts';
import { Amount } from '../../parts/amount.tsx';
import { Caution } from '../../ui/display/caution.tsx';
import { Message } from '../../ui/display/message.tsx';
import { UserText } from '../../ui/display/user-text.tsx';
import { findReplaced } from './attempts.ts';
import { stateFor, type Terms } from './order.ts';
import { addressOf } from './outcomes.ts';
import type { Sending } from './use-send-once.ts';

export function MayStillGoThrough(terms: Terms): ReactNode {
  const amount = <Amount of={terms.amount} />;
  const note = <UserText>{terms.note}</UserText>;
  return terms.schedule
    ? rich('What you sent earlier may still go through: a standing order of {amount} for “{note}”.', {
        amount,
        note,
      })
    : rich('What you sent earlier may still go through: {amount} for “{note}”.', { amount, note });
}

/** Tells of what else was sent from this form: what went through, and what still may. */
export function EarlierAttempts<Body extends Terms>({
  sending,
}: {
  sending: Sending<Body, StandingOrder>;
}): ReactNode {
  const { me } = useSession();
  const { earlier, others, toConfirm, path } = sending;
  const replaced = findReplaced(others, toConfirm?.body);
  return (
    <>
      <Message tone="success">
        {earlier &&
          rich('What you sent earlier went through. <link>See it</link> before you send another.', {
            link: (text) => <Link href={addressOf(earlier)}>{text}</Link>,
          })}
      </Message>
      {others.map((attempt) => (
        <Caution key={attempt.idempotencyKey}>
          <MayStillGoThrough {...attempt.body} />{' '}
          {attempt === replaced && t('If you send this, only one of the two will.')}
          {attempt !== replaced && toConfirm && t('This is a separate one.')}{' '}
          {attempt !== replaced && !attempt.isLeft && (
            <Link href={path} state={stateFor(me.id, attempt)}>
              {t('Go to the earlier one')}
            </Link>
          )}
        </Caution>
      ))}
    </>
  );
}
