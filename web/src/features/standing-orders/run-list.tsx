import { useInfiniteQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { StandingOrderRun } from '../../../../src/client/index.ts';
import { formatDateTime } from '../../lib/dates.ts';
import { QueryList } from '../../parts/query-list.tsx';
import type { runsQuery } from './queries.ts';

const MADE = { pay: 'Paid', request: 'Requested', grant: 'Granted', charge: 'Charged' };

/** By the error code that kept a run from being made. */
const REASONS: Record<string, string> = {
  insufficient_funds: 'There was too little to pay it.',
  signature_required: 'It was unsigned, and would have passed the daily limit.',
  spender_limit: "It would have passed the spender's daily limit.",
  too_many_pending: 'Too many requests were waiting for an answer.',
  no_recipients: 'There was nobody whom it would be for.',
  group_not_found: 'Nobody was in the group.',
  too_many_recipients: 'It would have been for too many people.',
  supply_exhausted: 'The mint had reached its limit.',
};

interface RunListProps {
  pages: ReturnType<typeof runsQuery>;
  action: keyof typeof MADE;
  /** For a list inside a card. */
  look?: 'plain';
}

export function RunList({ pages, action, look }: RunListProps): ReactNode {
  return (
    <QueryList
      query={useInfiniteQuery(pages)}
      label="History of the order"
      look={look}
      isManual={look === 'plain'}
      whenEmpty={<p className={look ? undefined : 'card'}>Nothing has fallen due.</p>}
    >
      {(run) => <RunRow run={run} made={MADE[action]} />}
    </QueryList>
  );
}

function RunRow({ run, made }: { run: StandingOrderRun; made: string }): ReactNode {
  const { number, outcome, dateDue, transactionID } = run;
  const label = { made, skipped: 'Skipped', refused: 'Skipped', missed: 'Missed' }[outcome];
  const explanation = explanationOf(run);
  return (
    <div className="entry-lines">
      <strong>
        {transactionID === undefined ? (
          label
        ) : (
          <Link href={`/app/transactions/${transactionID}`}>{label}</Link>
        )}
      </strong>
      {explanation && <span>{explanation}</span>}
      <small className="details">
        <span>No. {number}</span>
        <span>Due {formatDateTime(dateDue)}</span>
      </small>
    </div>
  );
}

function explanationOf({ outcome, reason = '', missedCount = 1 }: StandingOrderRun): string | undefined {
  if (outcome !== 'missed') return REASONS[reason];
  const earlier = missedCount > 1 ? ` and the ${(missedCount - 1).toLocaleString()} before it` : '';
  return `This one${earlier} fell due while the site was down.`;
}
