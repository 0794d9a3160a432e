const relative = new Intl.RelativeTimeFormat('en', { style: 'short', numeric: 'auto' });
const UNITS = [
  ['day', 86_400],
  ['hour', 3600],
  ['minute', 60],
] as const;
const WEEK_SECONDS = 7 * 86_400;

export function formatAge(unixSeconds: number): string {
  const age = Date.now() / 1000 - unixSeconds;
  if (age >= WEEK_SECONDS) return formatDate(unixSeconds);
  const unit = UNITS.find(([, seconds]) => age >= seconds);
  return unit ? relative.format(-Math.floor(age / unit[1]), unit[0]) : 'just now';
}

export function formatDate(unixSeconds: number): string {
  return new Date(unixSeconds * 1000).toLocaleDateString(undefined, { dateStyle: 'medium' });
}

export function formatDateTime(unixSeconds: number): string {
  return new Date(unixSeconds * 1000).toLocaleString(undefined, { dateStyle: 'medium', timeStyle: 'short' });
}
