import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { ConfederateReport } from '../../../../../../src/client/index.ts';
import { useSession } from '../../../../api/session.ts';
import { Amount } from '../../../../parts/amount.tsx';
import { Loaded } from '../../../../parts/loaded.tsx';
import { PersonLink } from '../../../../parts/person.tsx';
import { Caution } from '../../../../ui/display/caution.tsx';
import { List } from '../../../../ui/display/list.tsx';
import { confederatesQuery } from '../queries.ts';
import { DEEDS } from '../wording.ts';

const describeOutcome = (outcome: string): string =>
  outcome === 'waiting' || outcome === 'done' ? outcome : `not done (${outcome.replaceAll('_', ' ')})`;

export function ConfederateReports({ studyId }: { studyId: number }): ReactNode {
  const query = useQuery(confederatesQuery(useSession().me, studyId));
  return (
    <>
      <h2>Confederates</h2>
      <Loaded query={query}>
        {(reports) => (
          <List label="Confederates" items={reports.map((report) => ({ ...report, id: report.account.id }))}>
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
      `${step ? `Step ${step}. ` : ''}${DEEDS[action]}: ${count.toLocaleString()} ${describeOutcome(outcome)}`,
  );
  return (
    <>
      <div className="row">
        <PersonLink person={account} href={`/app/admin/members/${account.id}`} />
        <Amount of={balance} />
      </div>
      {deeds.some(({ outcome }) => outcome === 'insufficient_funds') && (
        <Caution>It had too little money for some participants. You can grant it more on its page.</Caution>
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
