import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { useSession } from '../../api/session.ts';
import { Page } from '../../layout/page.tsx';
import { Amount, LargeAmount } from '../../parts/amount.tsx';
import { Loaded } from '../../parts/loaded.tsx';
import { useTabs } from '../../ui/controls/tabs.tsx';
import { BalanceChart } from './balance-chart.tsx';
import { balanceHistoryQuery } from './queries.ts';
import { StatementForm } from './statement-form.tsx';

const PERIODS = [
  { value: 'all', label: 'All' },
  { value: 'year', label: 'Year' },
  { value: 'month', label: 'Month' },
  { value: 'week', label: 'Week' },
] as const;
const DAYS = { all: undefined, year: 365, month: 30, week: 7 };
// How often to poll while the chart lags behind the balance. The history counts against the rate limit for costly
// requests, which is 30 a minute.
const CATCH_UP_MS = 4000;

export function WalletPage(): ReactNode {
  const { me } = useSession();
  const [period, tabs] = useTabs('period', 'Period', PERIODS);
  const history = useQuery({
    ...balanceHistoryQuery(me.id, DAYS[period]),
    refetchInterval: ({ state }) => state.data?.points.at(-1)?.balance !== me.balance && CATCH_UP_MS,
  });
  return (
    <Page title="Wallet" parent="/">
      <section className="card stack" aria-label="Balance">
        <div>
          <small>Balance</small>
          <LargeAmount of={me.balance} />
        </div>
        <Loaded query={history}>
          {({ points, received, paid }) => (
            <>
              <BalanceChart key={period} points={points} />
              {received + paid === 0 ? (
                <small>Nothing has come in or gone out in this period.</small>
              ) : (
                <dl className="totals">
                  <div>
                    <dt>Received</dt>
                    <dd>
                      <Amount of={received} direction="in" />
                    </dd>
                  </div>
                  <div>
                    <dt>Paid</dt>
                    <dd>
                      <Amount of={paid} direction="out" />
                    </dd>
                  </div>
                </dl>
              )}
            </>
          )}
        </Loaded>
        {tabs}
      </section>
      <h2>Statement</h2>
      <StatementForm />
    </Page>
  );
}
