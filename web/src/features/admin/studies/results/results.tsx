import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { Study } from '../../../../../../src/client/index.ts';
import { useSession } from '../../../../api/session.ts';
import { Loaded } from '../../../../parts/loaded.tsx';
import { Age } from '../../../../ui/display/age.tsx';
import { Empty } from '../../../../ui/display/empty.tsx';
import { resultsQuery } from '../queries.ts';
import { IntervalChart } from './interval-chart.tsx';
import { funnelOf, headcountsOf, promptsOf, timesOf } from './measures.ts';

export function Results({ study: { id, tasks, open } }: { study: Study }): ReactNode {
  const query = useQuery(resultsQuery(useSession().me, id));
  return (
    <>
      <h2>Results</h2>
      <Loaded query={query}>
        {({ arms, dateCounted }) =>
          arms.every(({ joined, withdrawn }) => joined + withdrawn === 0) ? (
            <Empty icon="friends">
              Nobody has joined yet. {open ? 'Send out the link' : 'Open the study'}, and this page will show
              how far the people of each arm get, how long they take, and how their passkey prompts end.
            </Empty>
          ) : (
            <>
              <IntervalChart
                title="Participants"
                note="A withdrawal erases all else of that person, so the other charts leave them out."
                measures={headcountsOf(arms)}
              />
              <IntervalChart
                title="How far they got"
                note="The share of those taking part. The line under each bar is its 95% interval."
                measures={funnelOf(arms, tasks)}
              />
              <IntervalChart
                title="How long they took"
                note="The median of those who succeeded, with its 95% interval. Each measure has its own scale."
                measures={timesOf(arms, tasks)}
              />
              <IntervalChart
                title="Prompts that succeeded"
                note="With 95% intervals. One person can have many prompts, so the true uncertainty may be greater."
                measures={promptsOf(arms)}
              />
              <small>
                Counted <Age of={dateCounted} />. The figures update by themselves.
              </small>
            </>
          )
        }
      </Loaded>
    </>
  );
}
