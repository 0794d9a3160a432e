import { TesseraError } from '../../../src/client/index.ts';

export const hasCode = (error: unknown, ...codes: string[]): boolean =>
  error instanceof TesseraError && codes.includes(error.code);

export const isNotFound = (error: unknown): boolean => error instanceof TesseraError && error.status === 404;

/** Whether a write may have succeeded although its call failed. */
export const isOutcomeUnknown = (error: unknown): boolean =>
  error instanceof TesseraError && error.isOutcomeUnknown;

/** Why a call failed, for a person to read. */
export function causeOf(error: Error): string {
  // The first sentence of a 503 gives the cause. The rest is advice for programs.
  return error instanceof TesseraError && error.status === 503
    ? error.message.replace(/(?<=\.) .*/s, '')
    : error.message;
}
