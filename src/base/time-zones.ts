/**
 * Gives the Unix seconds of a local time. One that the clocks pass twice means the first, and one that they jump over is
 * moved on by the length of the jump.
 *
 * @throws {RangeError} If there is no such time zone.
 */
export type SecondsOf = (localTime: string, timeZone: string) => number;

let loading: Promise<SecondsOf> | undefined;

/** Temporal is loaded at its first use, so that it does not slow every start. */
export function loadTimeZones(): Promise<SecondsOf> {
  loading ??= import('temporal-polyfill').then(
    ({ Temporal }): SecondsOf =>
      (localTime, timeZone) =>
        Temporal.PlainDateTime.from(localTime).toZonedDateTime(timeZone).epochMilliseconds / 1000,
  );
  return loading;
}
