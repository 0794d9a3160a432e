// The days that the whole wallet is about. They are kept in the address, as a named period or as two dates.

import type { ReactNode } from 'react';
import { Link, useLocation, useSearchParams } from 'wouter';
import { DAY_MS } from '../../lib/dates.ts';
import { t } from '../../lib/language/messages.ts';
import { Field } from '../../ui/controls/field.tsx';

const PERIODS = [
  { name: '', label: t('All', { context: 'period' }), days: undefined },
  { name: 'year', label: t('Year'), days: 365 },
  { name: 'month', label: t('Month'), days: 30 },
  { name: 'week', label: t('Week'), days: 7 },
];
export const DAY_INPUT = { type: 'date', max: '2999-12-31' } as const;

/** Days are like `2026-09-01`, and an empty one is no limit. */
export interface Period {
  from: string;
  to: string;
  /** Absent if the person has chosen the days. */
  name?: string;
}

const dayAt = (ms: number): string => new Date(ms).toISOString().slice(0, 10);

function readDay(text: string | null): string {
  const ms = Date.parse(`${text}T00:00Z`);
  return Number.isNaN(ms) || dayAt(ms) !== text ? '' : text;
}

export function readPeriod(search: URLSearchParams, timeZone: string): Period {
  const [from, to] = [readDay(search.get('from')), readDay(search.get('to'))];
  if (from || to) return { from, to };
  const { name = '', days } = PERIODS.find((period) => period.name === search.get('period')) ?? {};
  const offsetMs = timeZone === 'UTC' ? 0 : -new Date().getTimezoneOffset() * 60_000;
  return { name, from: days ? dayAt(Date.now() + offsetMs - (days - 1) * DAY_MS) : '', to: '' };
}

/** The wallet's address with these parameters changed. An empty one is left out. */
export function walletHref(search: URLSearchParams, changes: Record<string, string>): string {
  const parameters = Object.entries({ ...Object.fromEntries(search), ...changes });
  const query = String(new URLSearchParams(parameters.filter(([, value]) => value !== '')));
  return `/app/wallet${query && `?${query}`}`;
}

export function PeriodPicker({ period: { name, from, to } }: { period: Period }): ReactNode {
  const [search] = useSearchParams();
  const [, navigate] = useLocation();
  const choose = (days: Partial<Period>): void =>
    navigate(walletHref(search, { from, to, ...days, period: '' }), { replace: true });
  return (
    <>
      <nav className="tabs" aria-label={t('Period')}>
        {PERIODS.map((period) => (
          <Link
            key={period.name}
            href={walletHref(search, { period: period.name, from: '', to: '' })}
            replace={period.name === name}
            aria-current={period.name === name ? 'page' : undefined}
          >
            {period.label}
          </Link>
        ))}
      </nav>
      <div className="pair days">
        <Field
          label={t('First day')}
          {...DAY_INPUT}
          value={from}
          onChange={({ target }) => choose({ from: target.value })}
        />
        <Field
          label={t('Last day')}
          {...DAY_INPUT}
          value={to}
          onChange={({ target }) => choose({ to: target.value })}
        />
      </div>
    </>
  );
}
