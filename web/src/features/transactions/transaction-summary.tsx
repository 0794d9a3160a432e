import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Transaction } from '../../../../src/client/index.ts';
import { useSession } from '../../api/session.ts';
import { t } from '../../lib/language/messages.ts';
import { rich } from '../../lib/language/rich.ts';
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
            {audience === 'private' && isDisclosed(transaction) && <span>{t('Visible to staff')}</span>}
            {byMember && by && <ByMember member={by} />}
            <PaidBack transaction={transaction} />
            {transaction.keyFingerprint && (
              <span>
                <Icon name="key" /> {t('Signed')}
              </span>
            )}
            <RelatedLinks transaction={transaction} />
          </>
        }
        controls={
          // A request is approved on its own page, because a live list can shift under a finger.
          status === 'pending' ? (
            <Link className="button small" href={href}>
              {t('Review', { context: 'verb' })}
            </Link>
          ) : (
            !ending && (
              <div className="reactions">
                <LikeButton transaction={transaction} liking={liking} />
                {(!transaction.reactionsClosed || transaction.commentsCount > 0) && (
                  <Link className="reaction" href={href}>
                    <Icon name="comment" />
                    <span className="visually-hidden">{t('Comments')} </span>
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
  const parties = partiesOf(transaction);
  const reverser = reverserOf(transaction);
  const viewer = parties.payer.id === me.id ? 'payer' : parties.payee.id === me.id ? 'payee' : 'other';
  const payer = <NameLink person={parties.payer} within={transaction} />;
  const payee = <NameLink person={parties.payee} within={transaction} />;
  // A reversal's payer did not choose to pay. Its sentence tells of the first payment, which went the other way.
  if (reverser?.id === me.id)
    return rich(
      '{viewer, select, payee {You reversed a payment from you to {recipient}} payer {You reversed a payment from {sender} to you} other {You reversed a payment from {sender} to {recipient}}}',
      { viewer, sender: payee, recipient: payer },
    );
  if (reverser)
    return rich(
      '{viewer, select, payee {{who} reversed a payment from you to {recipient}} payer {{who} reversed a payment from {sender} to you} other {{who} reversed a payment from {sender} to {recipient}}}',
      { viewer, who: <NameLink person={reverser} within={transaction} />, sender: payee, recipient: payer },
    );
  if (transaction.status !== 'settled')
    return rich(
      '{viewer, select, payee {You asked {payer}} payer {{payee} asked you} other {{payee} asked {payer}}}',
      { viewer, payer, payee },
    );
  if (transaction.refundOf !== undefined)
    return rich(
      '{viewer, select, payer {You refunded {payee}} payee {{payer} refunded you} other {{payer} refunded {payee}}}',
      { viewer, payer, payee },
    );
  return rich(
    '{viewer, select, payer {You paid {payee}} payee {{payer} paid you} other {{payer} paid {payee}}}',
    { viewer, payer, payee },
  );
}
