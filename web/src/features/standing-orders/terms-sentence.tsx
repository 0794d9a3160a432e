import type { ReactNode } from 'react';
import type { Person, Schedule, StandingOrder } from '../../../../src/client/index.ts';
import { useSession } from '../../api/session.ts';
import { rich } from '../../lib/language/rich.ts';
import { Amount } from '../../parts/amount.tsx';
import { Username } from '../../parts/person.tsx';
import { whenOf } from './wording.ts';

type Terms = Pick<StandingOrder, 'action' | 'actor' | 'target' | 'amount' | 'schedule'>;

export const otherPartyOf = ({ actor, target }: Terms, viewerId: number): Person =>
  actor.id === viewerId ? target : actor;

/** Like "8.00 a week". It is a label that stands alone, and is no part of another message. */
export function Rate({ amount, schedule }: Pick<Terms, 'amount' | 'schedule'>): ReactNode {
  const { every = 'once', interval = 1 } = schedule;
  return rich(
    '{every, select, day {{interval, plural, one {{amount} a day} other {{amount} every # days}}} week {{interval, plural, one {{amount} a week} other {{amount} every # weeks}}} month {{interval, plural, one {{amount} a month} other {{amount} every # months}}} other {{amount} once}}',
    { every, interval, amount: <Amount of={amount} /> },
  );
}

/** Like "8.00 a week to @ada". `other` stands for the party who is not the viewer. */
export function Headline({ terms, other }: { terms: Terms; other: ReactNode }): ReactNode {
  const isOwn = terms.actor.id === useSession().me.id;
  const { every = 'once', interval = 1 } = terms.schedule;
  const amount = <Amount of={terms.amount} />;
  if (terms.action === 'pay')
    return isOwn
      ? rich(
          '{every, select, day {{interval, plural, one {{amount} a day to {payee}} other {{amount} every # days to {payee}}}} week {{interval, plural, one {{amount} a week to {payee}} other {{amount} every # weeks to {payee}}}} month {{interval, plural, one {{amount} a month to {payee}} other {{amount} every # months to {payee}}}} other {{amount} once to {payee}}}',
          { every, interval, amount, payee: other },
        )
      : rich(
          '{every, select, day {{interval, plural, one {{payer} pays you {amount} a day} other {{payer} pays you {amount} every # days}}} week {{interval, plural, one {{payer} pays you {amount} a week} other {{payer} pays you {amount} every # weeks}}} month {{interval, plural, one {{payer} pays you {amount} a month} other {{payer} pays you {amount} every # months}}} other {{payer} pays you {amount} once}}',
          { every, interval, amount, payer: other },
        );
  return isOwn
    ? rich(
        '{every, select, day {{interval, plural, one {A request for {amount} a day to {payer}} other {A request for {amount} every # days to {payer}}}} week {{interval, plural, one {A request for {amount} a week to {payer}} other {A request for {amount} every # weeks to {payer}}}} month {{interval, plural, one {A request for {amount} a month to {payer}} other {A request for {amount} every # months to {payer}}}} other {A request for {amount} once to {payer}}}',
        { every, interval, amount, payer: other },
      )
    : rich(
        '{every, select, day {{interval, plural, one {{payee} asks you for {amount} a day} other {{payee} asks you for {amount} every # days}}} week {{interval, plural, one {{payee} asks you for {amount} a week} other {{payee} asks you for {amount} every # weeks}}} month {{interval, plural, one {{payee} asks you for {amount} a month} other {{payee} asks you for {amount} every # months}}} other {{payee} asks you for {amount} once}}',
        { every, interval, amount, payee: other },
      );
}

/** Says when, below a headline that says who gets how much. */
export function WhenSentence({ schedule, children }: { schedule: Schedule; children: ReactNode }): ReactNode {
  return (
    <p>
      {children}
      <br />
      {whenOf(schedule)}
    </p>
  );
}

export function TermsSentence({ terms }: { terms: Terms }): ReactNode {
  const other = <Username person={otherPartyOf(terms, useSession().me.id)} />;
  return (
    <WhenSentence schedule={terms.schedule}>
      <Headline terms={terms} other={other} />
    </WhenSentence>
  );
}
