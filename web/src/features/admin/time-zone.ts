import { TesseraError } from '../../../../src/client/index.ts';

/** Reads in this device's time zone, or in UTC if the server does not know that zone. */
export function inOwnTimeZone<T>(read: (timeZone?: string) => Promise<T>): Promise<T> {
  return read(Intl.DateTimeFormat().resolvedOptions().timeZone).catch((error: unknown) =>
    error instanceof TesseraError && error.field === 'timeZone' ? read() : Promise.reject(error),
  );
}
