import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { StandingOrder } from '../../../../src/client/index.ts';
import { useSession } from '../../api/session.ts';
import { Amount } from '../../parts/amount.tsx';
import { Caution } from '../../ui/display/caution.tsx';
import { Message } from '../../ui/display/message.tsx';
import { UserText } from '../../ui/display/user-text.tsx';
import { findReplaced } from './attempts.ts';
import { stateFor, type Terms } from './order.ts';
import { addressOf } from './outcomes.ts';
import type { Sending } from './use-send-once.ts';

export function MayStillGoThrough({ amount, note, schedule }: Terms): ReactNode {
  return (
    <>
      What you sent earlier may still go through: {schedule && 'a standing order of '}
      <Amount of={amount} /> for “<UserText>{note}</UserText>”.
    </>
  );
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
        {earlier && (
          <>
            What you sent earlier went through. <Link href={addressOf(earlier)}>See it</Link> before you send
            another.
          </>
        )}
      </Message>
      {others.map((attempt) => (
        <Caution key={attempt.idempotencyKey}>
          <MayStillGoThrough {...attempt.body} />{' '}
          {attempt === replaced && 'If you send this, only one of the two will.'}
          {attempt !== replaced && toConfirm && 'This is a separate one. '}
          {attempt !== replaced && !attempt.isLeft && (
            <Link href={path} state={stateFor(me.id, attempt)}>
              Go to the earlier one
            </Link>
          )}
        </Caution>
      ))}
    </>
  );
}
