import { type PointerEvent, type ReactNode, useState } from 'react';
import type { BalanceHistory } from '../../../../src/client/index.ts';
import { useSession } from '../../api/session.ts';
import { formatDate, formatDateTime } from '../../lib/dates.ts';
import { t } from '../../lib/language/messages.ts';
import { rich } from '../../lib/language/rich.ts';
import { Amount } from '../../parts/amount.tsx';

const TWO_DAYS_SECONDS = 2 * 86_400;
// Padding, in percent of the plot, so that the line never lies on its edge.
const MARGIN = { x: 1.5, y: 8 };

interface BalanceChartProps extends Pick<BalanceHistory, 'points'> {
  endsNow: boolean;
}

/** A step chart, because a balance changes in jumps. The pointer or the arrow keys pick a point to read. */
export function BalanceChart({ points, endsNow }: BalanceChartProps): ReactNode {
  const { formatMoney } = useSession();
  const [picked, setPicked] = useState<number>();
  const [start = 0, end = 0] = [points[0]?.date, points.at(-1)?.date];
  const balances = points.map(({ balance }) => balance);
  const [low, high] = [Math.min(...balances), Math.max(...balances)];
  // A debt hangs from a line at 0, so that it does not look like money that is there.
  const hasDebt = low < 0;
  const top = hasDebt ? Math.max(high, 0) : high;
  const heightOf = (balance: number): number =>
    spread(top > low ? (top - balance) / (top - low) : 0.5, MARGIN.y);
  const ground = hasDebt ? heightOf(0) : 100;
  const places = points.map(({ date, balance }, index) => ({
    x: spread(end > start ? (date - start) / (end - start) : index / (points.length - 1), MARGIN.x),
    y: heightOf(balance),
  }));
  const line = places.map(({ x, y }, index) => (index === 0 ? `M0 ${y}` : `H${x}V${y}`)).join('');
  const shown = Math.min(picked ?? points.length, points.length - 1);
  const [point, place] = [points[shown], places[shown]];
  if (!point || !place) return null;
  const date = formatDateTime(point.date);
  const formatEnd = end - start < TWO_DAYS_SECONDS ? formatDateTime : formatDate;

  function pickAt({ clientX, currentTarget }: PointerEvent): void {
    const { left, width } = currentTarget.getBoundingClientRect();
    const distances = places.map(({ x }) => Math.abs(x - ((clientX - left) / width) * 100));
    setPicked(distances.lastIndexOf(Math.min(...distances)));
  }

  return (
    <figure className="chart">
      <figcaption>
        <small>
          {picked !== undefined
            ? rich('{balance} on {date}', { balance: <Amount of={point.balance} />, date })
            : high > low
              ? rich('Between {lowest} and {highest}', {
                  lowest: <Amount of={low} />,
                  highest: <Amount of={high} />,
                })
              : rich('Steady at {balance}', { balance: <Amount of={low} /> })}
        </small>
      </figcaption>
      <div
        className="plot"
        onPointerDown={pickAt}
        onPointerMove={pickAt}
        onPointerLeave={() => setPicked(undefined)}
      >
        <svg viewBox="0 0 100 100" preserveAspectRatio="none" aria-hidden="true">
          <path className="area" d={`${line}H100V${ground}H0z`} />
          {hasDebt && <path className="zero" d={`M0 ${ground}H100`} />}
          <path className="line" d={`${line}H100`} />
        </svg>
        <span className="dot" style={{ insetInlineStart: `${place.x}%`, top: `${place.y}%` }} />
        <input
          type="range"
          className="visually-hidden"
          aria-label={t('Balance over time')}
          aria-valuetext={t('{balance} on {date}', { balance: formatMoney(point.balance), date })}
          max={points.length - 1}
          value={shown}
          onChange={(event) => setPicked(event.target.valueAsNumber)}
          onBlur={() => setPicked(undefined)}
        />
      </div>
      <small className="ends">
        <span>{formatEnd(start)}</span>
        <span>{endsNow ? t('Now') : formatEnd(end)}</span>
      </small>
    </figure>
  );
}

const spread = (share: number, margin: number): number =>
  Number((margin + share * (100 - 2 * margin)).toFixed(2));
