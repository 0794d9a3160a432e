import type { CSSProperties, ReactNode } from 'react';
import type { DayCount } from '../../../../../src/client/index.ts';
import { countOf } from '../counts.ts';

const dayFormat = new Intl.DateTimeFormat(undefined, { month: 'short', day: 'numeric', timeZone: 'UTC' });
const formatDay = (day: string): string => dayFormat.format(Date.parse(day));

export function PaymentsChart({ days }: { days: DayCount[] }): ReactNode {
  const total = days.reduce((sum, { count }) => sum + count, 0);
  const busiest = days.reduce((most, day) => (day.count >= most.count ? day : most));
  const summary =
    total === 0
      ? `No payments in the last ${days.length} days.`
      : `${countOf(total, 'payment')} in the last ${days.length} days. The busiest day was ${formatDay(busiest.day)}, with ${busiest.count.toLocaleString()}.`;
  return (
    <section className="stack" aria-label="Payments each day">
      <h2>Payments each day</h2>
      <div className="card stack">
        <p>{summary}</p>
        {total > 0 && (
          <>
            {/* The list below says the same in words. */}
            <div aria-hidden="true">
              <div className="day-columns">
                {days.map(({ day, count }) => (
                  <div
                    key={day}
                    title={`${formatDay(day)}: ${countOf(count, 'payment')}`}
                    data-empty={count === 0 || undefined}
                    style={{ '--share': count / busiest.count } as CSSProperties}
                  />
                ))}
              </div>
              <div className="day-axis">
                <small>{formatDay(days[0]?.day ?? busiest.day)}</small>
                <small>Today</small>
              </div>
            </div>
            <details className="day-counts">
              <summary>Show the numbers</summary>
              <dl>
                {days.toReversed().map(({ day, count }) => (
                  <div key={day}>
                    <dt>{formatDay(day)}</dt>
                    <dd>{count.toLocaleString()}</dd>
                  </div>
                ))}
              </dl>
            </details>
          </>
        )}
      </div>
    </section>
  );
}
