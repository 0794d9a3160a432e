import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { ConfederateReport } from '../../../../../../src/client/index.ts';
import { useSession } from '../../../../api/session.ts';
import { labelled, t } from '../../../../lib/language/messages.ts';
import { Amount } from '../../../../parts/amount.tsx';
import { Loaded } from '../../../../parts/loaded.tsx';
import { PersonLink } from '../../../../parts/person.tsx';
import { Caution } from '../../../../ui/display/caution.tsx';
import { List } from '../../../../ui/display/list.tsx';
import { confederatesQuery } from '../queries.ts';
import { DEEDS } from '../wording.ts';

/** By the error code that kept a step from being done. */
const REASONS: Record<string, string> = {
  insufficient_funds: t('insufficient funds'),
  user_blocked: t('user blocked'),
  account_suspended: t('account suspended'),
  not_pending: t('not pending'),
  confederate_deleted: t('confederate deleted'),
  transaction_not_found: t('transaction not found'),
};

function describeOutcome(outcome: string, count: number): string {
  if (outcome === 'waiting') return t('{count, plural, other {# waiting}}', { count });
  if (outcome === 'done') return t('{count, plural, other {# done}}', { count });
  return `${t('{count, plural, other {# not done}}', { count })} (${REASONS[outcome] ?? outcome})`;
}

export function ConfederateReports({ studyId }: { studyId: number }): ReactNode {
  const query = useQuery(confederatesQuery(useSession().me, studyId));
  return (
    <>
      <h2>{t('Confederates')}</h2>
      <Loaded query={query}>
        {(reports) => (
          <List
            label={t('Confederates')}
            items={reports.map((report) => ({ ...report, id: report.account.id }))}
          >
            {(report) => <Report report={report} />}
          </List>
        )}
      </Loaded>
    </>
  );
}

function Report({ report: { account, balance, deeds } }: { report: ConfederateReport }): ReactNode {
  const lines = deeds.map(
    ({ step, action, outcome, count }) =>
      `${step ? `${t('Step {number}', { number: step })} · ` : ''}${labelled(DEEDS[action], describeOutcome(outcome, count))}`,
  );
  return (
    <>
      <div className="row">
        <PersonLink person={account} href={`/app/admin/members/${account.id}`} />
        <Amount of={balance} />
      </div>
      {deeds.some(({ outcome }) => outcome === 'insufficient_funds') && (
        <Caution>
          {t('It had too little money for some participants. You can grant it more on its page.')}
        </Caution>
      )}
      {lines.length > 0 && (
        <ul className="study-lines">
          {lines.map((line) => (
            <li key={line}>{line}</li>
          ))}
        </ul>
      )}
    </>
  );
}
