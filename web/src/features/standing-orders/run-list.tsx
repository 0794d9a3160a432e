import { useInfiniteQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { StandingOrderRun } from '../../../../src/client/index.ts';
import { formatDateTime } from '../../lib/dates.ts';
import { t } from '../../lib/language/messages.ts';
import { QueryList } from '../../parts/query-list.tsx';
import type { runsQuery } from './queries.ts';

const MADE = {
  pay: t('Paid', { context: 'run of a standing order' }),
  request: t('Requested', { context: 'run of a standing order' }),
  grant: t('Granted', { context: 'run of a standing order' }),
  charge: t('Charged', { context: 'run of a standing order' }),
};

/** By the error code that kept a run from being made. */
const REASONS: Record<string, string> = {
  insufficient_funds: t('There was too little to pay it.'),
  signature_required: t('It was unsigned, and would have passed the daily limit.'),
  spender_limit: t("It would have passed the spender's daily limit."),
  too_many_pending: t('Too many requests were waiting for an answer.'),
  no_recipients: t('There was nobody whom it would be for.'),
  group_not_found: t('Nobody was in the group.'),
  too_many_recipients: t('It would have been for too many people.'),
  supply_exhausted: t('The mint had reached its limit.'),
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
      label={t('History of the order')}
      look={look}
      isManual={look === 'plain'}
      whenEmpty={<p className={look ? undefined : 'card'}>{t('Nothing has fallen due.')}</p>}
    >
      {(run) => <RunRow run={run} made={MADE[action]} />}
    </QueryList>
  );
}

function RunRow({ run, made }: { run: StandingOrderRun; made: string }): ReactNode {
  const { number, outcome, dateDue, transactionID } = run;
  const label = {
    made,
    skipped: t('Skipped', { context: 'run of a standing order' }),
    refused: t('Skipped', { context: 'run of a standing order' }),
    missed: t('Missed', { context: 'run of a standing order' }),
  }[outcome];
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
        <span>{t('No. {number}', { number })}</span>
        <span>{t('Due {date}', { date: formatDateTime(dateDue) })}</span>
      </small>
    </div>
  );
}

function explanationOf({ outcome, reason = '', missedCount = 1 }: StandingOrderRun): string | undefined {
  if (outcome !== 'missed') return REASONS[reason];
  return t(
    '{earlier, plural, =0 {This one fell due while the site was down.} other {This one and the # before it fell due while the site was down.}}',
    { earlier: missedCount - 1 },
  );
}
