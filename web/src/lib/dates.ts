import { t, textLocale } from './language/messages.ts';

const relative = new Intl.RelativeTimeFormat(textLocale(), { style: 'short', numeric: 'auto' });
export const DAY_MS = 86_400_000;

/** The local date as a count of days, so that a day of 23 or 25 hours still counts as one. */
const dayOf = (date: Date): number => Date.UTC(date.getFullYear(), date.getMonth(), date.getDate()) / DAY_MS;

/** Days are calendar days: "yesterday" is the date before today's, however many hours ago that was. */
export function formatAge(unixSeconds: number, now = new Date()): string {
  const minutes = Math.floor((now.getTime() / 1000 - unixSeconds) / 60);
  const days = dayOf(now) - dayOf(new Date(unixSeconds * 1000));
  if (minutes < 1) return t('just now');
  if (minutes < 60) return relative.format(-minutes, 'minute');
  if (days === 0 || minutes < 6 * 60) return relative.format(-Math.floor(minutes / 60), 'hour');
  return days < 7 ? relative.format(-days, 'day') : formatDate(unixSeconds);
}

export function formatDate(unixSeconds: number): string {
  return new Date(unixSeconds * 1000).toLocaleDateString(textLocale(), { dateStyle: 'medium' });
}

export function formatDateTime(unixSeconds: number): string {
  return new Date(unixSeconds * 1000).toLocaleString(textLocale(), {
    dateStyle: 'medium',
    timeStyle: 'short',
  });
}
