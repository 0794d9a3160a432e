// What can be said when the server cannot be reached, and so the other wordings cannot be loaded either.
import { t } from '../../lib/language/messages.ts';

export const unexpectedAnswer = (status: number): string =>
  t('The server gave an unexpected answer, with status {status}.', { status: String(status) });

export function networkProblem({ reason, seconds }: Record<string, string | number>): string {
  if (reason === 'cut_short') return t('The connection broke before the end of the file.');
  return reason === 'timeout'
    ? t('The call timed out: the server did not answer within {seconds, number} s.', { seconds })
    : t('The server could not be reached.');
}

/** For a code that has no wording, which whoever gives help will want to know. */
export const unknownProblem = (code: string): string => t('This did not work ({code}).', { code });
