import type { CSSProperties, ReactNode } from 'react';
import type { DayCount } from '../../../../../src/client/index.ts';
import { t, textLocale } from '../../../lib/language/messages.ts';

const dayFormat = new Intl.DateTimeFormat(textLocale(), { month: 'short', day: 'numeric', timeZone: 'UTC' });
const formatDay = (day: string): string => dayFormat.format(Date.parse(day));

export function PaymentsChart({ days }: { days: DayCount[] }): ReactNode {
  const total = days.reduce((sum, { count }) => sum + count, 0);
  const busiest = days.reduce((most, day) => (day.count >= most.count ? day : most));
  const summary =
    total === 0
      ? t('No payments in the last {days, plural, one {day} other {# days}}.', { days: days.length })
      : t(
          '{total, plural, one {# payment} other {# payments}} in the last {days, plural, one {day} other {# days}}. The busiest day was {date}, with {most, number}.',
          { total, days: days.length, date: formatDay(busiest.day), most: busiest.count },
        );
  return (
    <section className="stack" aria-label={t('Payments each day')}>
      <h2>{t('Payments each day')}</h2>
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
                    title={t('{date}: {count, plural, one {# payment} other {# payments}}', {
                      date: formatDay(day),
                      count,
                    })}
                    data-empty={count === 0 || undefined}
                    style={{ '--share': count / busiest.count } as CSSProperties}
                  />
                ))}
              </div>
              <div className="day-axis">
                <small>{formatDay(days[0]?.day ?? busiest.day)}</small>
                <small>{t('Today')}</small>
              </div>
            </div>
            <details className="day-counts">
              <summary>{t('Show the numbers')}</summary>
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
