import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { Study } from '../../../../../../src/client/index.ts';
import { useSession } from '../../../../api/session.ts';
import { t } from '../../../../lib/language/messages.ts';
import { rich } from '../../../../lib/language/rich.ts';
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
      <h2>{t('Results')}</h2>
      <Loaded query={query}>
        {({ arms, dateCounted }) =>
          arms.every(({ joined, withdrawn }) => joined + withdrawn === 0) ? (
            <Empty icon="friends">
              {open
                ? t(
                    'Nobody has joined yet. Send out the link, and this page will show how far the people of each arm get, how long they take, and how their passkey prompts end.',
                  )
                : t(
                    'Nobody has joined yet. Open the study, and this page will show how far the people of each arm get, how long they take, and how their passkey prompts end.',
                  )}
            </Empty>
          ) : (
            <>
              <IntervalChart
                title={t('Participants')}
                note={t('A withdrawal erases all else of that person, so the other charts leave them out.')}
                measures={headcountsOf(arms)}
              />
              <IntervalChart
                title={t('How far they got')}
                note={t('The share of those taking part. The line under each bar is its 95% interval.')}
                measures={funnelOf(arms, tasks)}
              />
              <IntervalChart
                title={t('How long they took')}
                note={t(
                  'The median of those who succeeded, with its 95% interval. Each measure has its own scale.',
                )}
                measures={timesOf(arms, tasks)}
              />
              <IntervalChart
                title={t('Prompts that succeeded')}
                note={t(
                  'With 95% intervals. One person can have many prompts, so the true uncertainty may be greater.',
                )}
                measures={promptsOf(arms)}
              />
              <small>
                {rich('Counted {timeAgo}. The figures update by themselves.', {
                  timeAgo: <Age of={dateCounted} />,
                })}
              </small>
            </>
          )
        }
      </Loaded>
    </>
  );
}
