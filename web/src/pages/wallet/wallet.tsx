import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Figure } from '../../components/figure.tsx';
import { Loaded } from '../../components/loaded.tsx';
import { Page } from '../../components/page.tsx';
import { useTabs } from '../../components/tabs.tsx';
import { useSession } from '../../lib/session.ts';
import { BalanceChart } from './balance-chart.tsx';
import { StatementForm } from './statement-form.tsx';

const PERIODS = [
  { value: 'all', label: 'All' },
  { value: 'year', label: 'Year' },
  { value: 'month', label: 'Month' },
  { value: 'week', label: 'Week' },
] as const;
const DAYS = { all: undefined, year: 365, month: 30, week: 7 };
// The history counts as a costly request, of which an account has 30 a minute.
const CATCH_UP_MS = 4000;

export function WalletPage(): ReactNode {
  const { me, queries, formatMoney } = useSession();
  const [period, tabs] = useTabs('period', 'Period', PERIODS);
  const history = useQuery({
    ...queries.balanceHistory(DAYS[period]),
    refetchInterval: ({ state }) => state.data?.points.at(-1)?.balance !== me.balance && CATCH_UP_MS,
  });
  return (
    <Page title="Wallet" parent="/">
      <section className="card stack" aria-label="Balance">
        <div>
          <small>Balance</small>
          <Figure text={formatMoney(me.balance)} />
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
                    <dd className="amount" data-direction="in">
                      {formatMoney(received)}
                    </dd>
                  </div>
                  <div>
                    <dt>Paid</dt>
                    <dd className="amount">{formatMoney(paid)}</dd>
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
