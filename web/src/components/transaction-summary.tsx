import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Person, Transaction } from '../../../src/client/index.ts';
import { AUDIENCE_TEXTS } from '../lib/audiences.ts';
import { formatAge } from '../lib/dates.ts';
import { useSession } from '../lib/session.ts';
import { Icon } from './icon.tsx';
import { LikeButton } from './like-button.tsx';
import { Avatar } from './people.tsx';
import { UserText } from './user-text.tsx';

export function partiesOf({ action, actor, target }: Transaction): { payer: Person; payee: Person } {
  return action === 'pay' ? { payer: actor, payee: target } : { payer: target, payee: actor };
}

export function TransactionSummary({ transaction }: { transaction: Transaction }): ReactNode {
  const { me, formatMoney } = useSession();
  const { id, status, actor, target, amount, note, audience, dateCreated, dateCompleted } = transaction;
  const { payer, payee } = partiesOf(transaction);
  const isSettled = status === 'settled';
  const [subject, verb, object] = isSettled ? [payer, 'paid', payee] : [actor, 'asked', target];
  const direction = payer.id === me.id ? 'out' : 'in';
  const other = subject.id === me.id ? object : subject;
  const nameOf = (person: Person, you: string): ReactNode => {
    if (person.id === me.id) return you;
    if (person.deleted) return person.displayName;
    return (
      <Link href={`/app/people/${person.id}`}>
        <UserText>{person.displayName}</UserText>
      </Link>
    );
  };

  return (
    <div className="transaction">
      <Avatar person={other} />
      <p className="headline">
        {nameOf(subject, 'You')} {verb} {nameOf(object, 'you')}
      </p>
      {amount !== undefined && (
        <span className="amount" data-direction={isSettled ? direction : undefined}>
          {isSettled && (direction === 'out' ? '−' : '+')}
          {formatMoney(amount)}
        </span>
      )}
      <p className="note" dir="auto">
        {note}
      </p>
      <small className="details">
        {status === 'pending' && <span>@{other.username}</span>}
        <Link href={`/app/transactions/${id}`}>{formatAge(dateCompleted ?? dateCreated)}</Link>
        <span>
          <Icon name={audience} /> {AUDIENCE_TEXTS[audience].label}
        </span>
        {transaction.keyFingerprint && (
          <span>
            <Icon name="key" /> Signed
          </span>
        )}
      </small>
      <div className="reactions">
        <LikeButton transaction={transaction} />
        <Link className="reaction" href={`/app/transactions/${id}`}>
          <Icon name="comment" />
          <span className="visually-hidden">Comments </span>
          {transaction.commentsCount > 0 && transaction.commentsCount}
        </Link>
      </div>
    </div>
  );
}
