import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Person, Transaction } from '../../../../src/client/index.ts';
import { useSession } from '../../api/session.ts';
import { Outcome } from '../../parts/action-controls.tsx';
import { Amount } from '../../parts/amount.tsx';
import { Entry } from '../../parts/entry.tsx';
import { Age } from '../../ui/display/age.tsx';
import { Icon } from '../../ui/display/icon.tsx';
import { AUDIENCE_TEXTS } from '../audience/audiences.ts';
import { isDisclosed } from '../audience/disclosure.ts';
import { endingOf } from './ending.ts';
import { LikeButton, useLiking } from './like-button.tsx';
import { NameLink } from './name-link.tsx';
import { noteOf } from './note.tsx';
import { directionOf, otherPartyOf, partiesOf, reverserOf } from './parties.ts';
import { ByMember, PaidBack, RelatedLinks } from './related.tsx';

interface Props {
  transaction: Transaction;
}

/** A transaction as a row of a list. The whole row links to the transaction's page. */
export function TransactionSummary({ transaction }: Props): ReactNode {
  const { me } = useSession();
  const { id, status, by, byMember, audience, dateCreated, dateCompleted } = transaction;
  const { payer, payee } = partiesOf(transaction);
  const reverser = reverserOf(transaction);
  const liking = useLiking(transaction);
  const ending = endingOf(transaction);
  const href = `/app/transactions/${id}`;
  return (
    <>
      <Entry
        avatarOf={reverser ?? otherPartyOf(transaction, me.id) ?? payer}
        named={reverser ? [reverser, payee, payer] : status === 'settled' ? [payer, payee] : [payee, payer]}
        headline={<Headline transaction={transaction} />}
        aside={
          transaction.amount !== undefined && (
            <Amount of={transaction.amount} direction={directionOf(transaction, me.id)} />
          )
        }
        note={noteOf(transaction)}
        details={
          <>
            <Link className="whole-row" href={href}>
              <Age of={dateCompleted ?? dateCreated} />
            </Link>
            {ending ? (
              <strong>{ending}</strong>
            ) : (
              <span>
                <Icon name={audience} /> {AUDIENCE_TEXTS[audience].label}
              </span>
            )}
            {audience === 'private' && isDisclosed(transaction) && <span>Visible to staff</span>}
            {byMember && by && <ByMember member={by} />}
            <PaidBack transaction={transaction} />
            {transaction.keyFingerprint && (
              <span>
                <Icon name="key" /> Signed
              </span>
            )}
            <RelatedLinks transaction={transaction} />
          </>
        }
        controls={
          // A request is approved on its own page, because a live list can shift under a finger.
          status === 'pending' ? (
            <Link className="button small" href={href}>
              Review
            </Link>
          ) : (
            !ending && (
              <div className="reactions">
                <LikeButton transaction={transaction} liking={liking} />
                {(!transaction.reactionsClosed || transaction.commentsCount > 0) && (
                  <Link className="reaction" href={href}>
                    <Icon name="comment" />
                    <span className="visually-hidden">Comments </span>
                    {transaction.commentsCount > 0 && transaction.commentsCount}
                  </Link>
                )}
              </div>
            )
          )
        }
      />
      <Outcome of={liking} />
    </>
  );
}

export function Headline({ transaction }: Props): ReactNode {
  const { me } = useSession();
  const { payer, payee } = partiesOf(transaction);
  const reverser = reverserOf(transaction);
  const paid = transaction.refundOf === undefined ? 'paid' : 'refunded';
  const [subject, verb, object] =
    transaction.status === 'settled' ? [payer, paid, payee] : [payee, 'asked', payer];
  const nameOf = (person: Person, you: string): ReactNode =>
    person.id === me.id ? you : <NameLink person={person} within={transaction} />;
  // Its payer did not choose to pay.
  if (reverser)
    return (
      <>
        {nameOf(reverser, 'You')} reversed a payment from {nameOf(payee, 'you')} to {nameOf(payer, 'you')}
      </>
    );
  return (
    <>
      {nameOf(subject, 'You')} {verb} {nameOf(object, 'you')}
    </>
  );
}
