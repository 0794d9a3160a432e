import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Movement } from '../../../../src/client/index.ts';
import { useSession } from '../../api/session.ts';
import { formatDateTime } from '../../lib/dates.ts';
import { Amount } from '../../parts/amount.tsx';
import { Entry } from '../../parts/entry.tsx';
import { StaffName } from '../../parts/staff-name.tsx';
import { noteOf } from '../transactions/note.tsx';
import { ByMember, PaidBack, RelatedLinks } from '../transactions/related.tsx';
import { Headline } from '../transactions/transaction-summary.tsx';

/** For the movements that have no other person. */
const HEADLINES: Record<string, string> = {
  opening: 'Opening balance',
  adjustment: 'Adjustment',
};
const STAFF_DEEDS: Record<string, string> = {
  grant: 'made a grant',
  charge: 'made a charge',
  reset: 'reset your balance',
};

function staffDeedOf({ type, amount }: Movement): string | undefined {
  if (type === 'undo') return amount < 0 ? 'took back a grant' : 'gave back a charge';
  return STAFF_DEEDS[type];
}

function MovementHeadline({ movement }: { movement: Movement }): ReactNode {
  if (movement.transaction) return <Headline transaction={movement.transaction} />;
  const deed = staffDeedOf(movement);
  if (!deed) return <>{HEADLINES[movement.type] ?? 'Change of balance'}</>;
  return (
    <>
      <StaffName by={movement.by} /> {deed}
    </>
  );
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
      note={noteOf(transaction ?? { note })}
      details={
        <>
          {transaction ? (
            <Link className="whole-row" href={`/app/transactions/${transaction.id}`}>
              {formatDateTime(date)}
            </Link>
          ) : (
            <span>{formatDateTime(date)}</span>
          )}
          <span>
            Balance <Amount of={balance} />
          </span>
          {by && !organiser && <ByMember member={by} />}
          {transaction && <PaidBack transaction={transaction} />}
          {transaction && <RelatedLinks transaction={transaction} />}
        </>
      }
    />
  );
}
