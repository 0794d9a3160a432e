import type { ReactNode } from 'react';
import type { Person, Schedule, StandingOrder } from '../../../../src/client/index.ts';
import { useSession } from '../../api/session.ts';
import { Amount } from '../../parts/amount.tsx';
import { Username } from '../../parts/person.tsx';
import { monthEndNoteOf, rhythmOf, spanOf } from './wording.ts';

type Terms = Pick<StandingOrder, 'action' | 'actor' | 'target' | 'amount' | 'schedule'>;

export const otherPartyOf = ({ actor, target }: Terms, viewerId: number): Person =>
  actor.id === viewerId ? target : actor;

/** Like "8.00 a week". */
export function Rate({ amount, schedule }: Pick<Terms, 'amount' | 'schedule'>): ReactNode {
  return (
    <>
      <Amount of={amount} /> {rhythmOf(schedule)}
    </>
  );
}

/** Like "8.00 a week to @ada". `other` stands for the party who is not the viewer. */
export function Headline({ terms, other }: { terms: Terms; other: ReactNode }): ReactNode {
  const isOwn = terms.actor.id === useSession().me.id;
  const isPaying = terms.action === 'pay';
  if (!isOwn)
    return (
      <>
        {other} {isPaying ? 'pays you' : 'asks you for'} <Rate {...terms} />
      </>
    );
  return (
    <>
      {!isPaying && 'A request for '}
      <Rate {...terms} /> to {other}
    </>
  );
}

/** Completes a sentence that has said who gets how much, by saying when. */
export function WhenSentence({ schedule, children }: { schedule: Schedule; children: ReactNode }): ReactNode {
  return (
    <p>
      {children}, {spanOf(schedule)}. {schedule.every === 'month' && monthEndNoteOf(schedule.start)}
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
