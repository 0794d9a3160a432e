// Stored values as the export has them.

type Stored = number | null | undefined;

export const isoTime = (unixMs: number): string => new Date(unixMs).toISOString();
export const isoTimeOrNull = (unixMs: Stored): string | null =>
  typeof unixMs === 'number' ? isoTime(unixMs) : null;
export const flagOrNull = (stored: Stored): boolean | null =>
  typeof stored === 'number' ? stored !== 0 : null;
