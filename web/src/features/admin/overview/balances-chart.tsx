import type { CSSProperties, ReactNode } from 'react';
import type { BalanceBin } from '../../../../../src/client/index.ts';
import { t } from '../../../lib/language/messages.ts';
import { rich } from '../../../lib/language/rich.ts';
import { Amount } from '../../../parts/amount.tsx';

/** Each bar stands under its range and its count, so the chart reads as a list too. */
export function BalancesChart({ bins }: { bins: BalanceBin[] }): ReactNode {
  const most = Math.max(...bins.map(({ count }) => count));
  return (
    <section className="stack" aria-label={t("Members' balances")}>
      <h2>{t("Members' balances")}</h2>
      <dl className="card balance-bars">
        {bins.map((bin) => (
          <div
            key={bin.from ?? 'lowest'}
            data-empty={bin.count === 0 || undefined}
            style={{ '--share': bin.count / most } as CSSProperties}
          >
            <dt>
              <Range {...bin} />
            </dt>
            <dd>{t('{count, plural, one {# member} other {# members}}', { count: bin.count })}</dd>
          </div>
        ))}
      </dl>
    </section>
  );
}

function Range({ from, below }: BalanceBin): ReactNode {
  if (from === undefined) return rich('Under {amount}', { amount: <Amount of={below} /> });
  if (below === undefined) return rich('{amount} or more', { amount: <Amount of={from} /> });
  return rich('{lowest} to {highest}', {
    lowest: <Amount of={from} />,
    highest: <Amount of={(Math.round(below * 100) - 1) / 100} />,
  });
}
