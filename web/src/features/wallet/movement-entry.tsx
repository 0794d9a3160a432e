import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Movement } from '../../../../src/client/index.ts';
import { useSession } from '../../api/session.ts';
import { formatDateTime } from '../../lib/dates.ts';
import { Amount } from '../../parts/amount.tsx';
import { Entry } from '../../parts/entry.tsx';
import { Headline } from '../transactions/transaction-summary.tsx';

/** For the movements that have no other person. */
const HEADLINES: Record<string, string> = {
  opening: 'Opening balance',
  grant: 'Grant',
  adjustment: 'Adjustment',
};

/** A line of the statement. That of a payment links to its page. */
export function MovementEntry({ movement }: { movement: Movement }): ReactNode {
  const { me } = useSession();
  const { type, amount, balance, note, date, other, transaction } = movement;
  return (
    <Entry
      avatarOf={other ?? me}
      named={other ? [other] : []}
      headline={
        transaction ? <Headline transaction={transaction} /> : (HEADLINES[type] ?? 'Change of balance')
      }
      aside={<Amount of={Math.abs(amount)} direction={amount < 0 ? 'out' : 'in'} />}
      note={note}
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
        </>
      }
    />
  );
}
