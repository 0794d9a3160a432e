import type { CSSProperties, ReactNode } from 'react';
import type { BalanceBin } from '../../../../../src/client/index.ts';
import { Amount } from '../../../parts/amount.tsx';
import { countOf } from '../counts.ts';

/** Each bar stands under its range and its count, so the chart reads as a list too. */
export function BalancesChart({ bins }: { bins: BalanceBin[] }): ReactNode {
  const most = Math.max(...bins.map(({ count }) => count));
  return (
    <section className="stack" aria-label="Members' balances">
      <h2>Members' balances</h2>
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
            <dd>{countOf(bin.count, 'member')}</dd>
          </div>
        ))}
      </dl>
    </section>
  );
}

function Range({ from, below }: BalanceBin): ReactNode {
  if (from === undefined)
    return (
      <>
        Under <Amount of={below} />
      </>
    );
  if (below === undefined)
    return (
      <>
        <Amount of={from} /> or more
      </>
    );
  return (
    <>
      <Amount of={from} /> to <Amount of={(Math.round(below * 100) - 1) / 100} />
    </>
  );
}
