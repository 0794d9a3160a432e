import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Movement } from '../../../../src/client/index.ts';
import { useSession } from '../../api/session.ts';
import { formatDateTime } from '../../lib/dates.ts';
import { t } from '../../lib/language/messages.ts';
import { rich } from '../../lib/language/rich.ts';
import { Amount } from '../../parts/amount.tsx';
import { Entry } from '../../parts/entry.tsx';
import { Name } from '../../parts/person.tsx';
import { noteOf } from '../transactions/note.tsx';
import { ByMember, PaidBack, RelatedLinks } from '../transactions/related.tsx';
import { Headline } from '../transactions/transaction-summary.tsx';

/** For the movements that have no other person. */
const HEADLINES: Record<string, string> = {
  opening: t('Opening balance'),
  adjustment: t('Adjustment'),
};

function MovementHeadline({
  movement: { type, amount, by, transaction },
}: {
  movement: Movement;
}): ReactNode {
  const { me } = useSession();
  if (transaction) return <Headline transaction={transaction} />;
  const who = !by ? 'operator' : by.id === me.id ? 'you' : 'other';
  const organiser = by && <Name person={by} />;
  switch (type) {
    case 'grant':
      return rich(
        "{who, select, you {You made a grant} operator {The site's operator made a grant} other {{organiser} made a grant}}",
        { who, organiser },
      );
    case 'charge':
      return rich(
        "{who, select, you {You made a charge} operator {The site's operator made a charge} other {{organiser} made a charge}}",
        { who, organiser },
      );
    case 'reset':
      return rich(
        "{who, select, you {You reset your balance} operator {The site's operator reset your balance} other {{organiser} reset your balance}}",
        { who, organiser },
      );
    case 'undo':
      return amount < 0
        ? rich(
            "{who, select, you {You took back a grant} operator {The site's operator took back a grant} other {{organiser} took back a grant}}",
            { who, organiser },
          )
        : rich(
            "{who, select, you {You gave back a charge} operator {The site's operator gave back a charge} other {{organiser} gave back a charge}}",
            { who, organiser },
          );
    default:
      return <>{HEADLINES[type] ?? t('Change of balance')}</>;
  }
}

/** A line of the statement. That of a payment links to its page. */
export function MovementEntry({ movement }: { movement: Movement }): ReactNode {
  const { me } = useSession();
  const { amount, balance, note, date, other, by, transaction } = movement;
  const organiser = transaction?.byMember ? undefined : by;
  return (
    <Entry
      avatarOf={organiser ?? other ?? me}
      named={[organiser ?? [], other ?? []].flat()}
      headline={<MovementHeadline movement={movement} />}
      aside={<Amount of={Math.abs(amount)} direction={amount < 0 ? 'out' : 'in'} />}
      note={noteOf(transaction ?? { note, type: movement.type })}
      details={
        <>
          {transaction ? (
            <Link className="whole-row" href={`/app/transactions/${transaction.id}`}>
              {formatDateTime(date)}
            </Link>
          ) : (
            <span>{formatDateTime(date)}</span>
          )}
          <span>{rich('Balance {balance}', { balance: <Amount of={balance} /> })}</span>
          {by && !organiser && <ByMember member={by} />}
          {transaction && <PaidBack transaction={transaction} />}
          {transaction && <RelatedLinks transaction={transaction} />}
        </>
      }
    />
  );
}
