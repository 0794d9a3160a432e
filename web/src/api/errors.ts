import { type CeremonyPurpose, explainRefusal, PasskeyError } from '../../../src/browser/index.ts';
import { TesseraError } from '../../../src/client/index.ts';
import { currentLanguage } from '../lib/language/messages.ts';
import { withLaterMessages } from '../lib/language/on-demand.ts';
import { sleep } from '../lib/sleep.ts';
import { networkProblem, unexpectedAnswer, unknownProblem } from './refusals/essentials.ts';
import type { MoneyFormat, Refusal } from './refusals/facts.ts';

// A refusal waits for its wording, but not for longer than this.
const WORDING_WAIT_MS = 8000;

export const hasCode = (error: unknown, ...codes: string[]): boolean =>
  error instanceof TesseraError && codes.includes(error.code);

export const isNotFound = (error: unknown): boolean => error instanceof TesseraError && error.status === 404;

/** Whether a write may have succeeded although its call failed. */
export const isOutcomeUnknown = (error: unknown): boolean =>
  error instanceof TesseraError && error.isOutcomeUnknown;

/** In English, pages show the sentences of the server and the browser module. */
export const showsOwnSentences = (): boolean => currentLanguage() === 'en';

let wording: typeof import('./refusals/word-refusal.ts') | undefined;
let money: MoneyFormat = String;

export function setMoneyFormat(format: (credits: number) => string): void {
  money = (credits) => format(Number(credits));
}

/**
 * The wordings are too large for the first page. A server that can refuse can also serve them, so the client calls this
 * before it throws a refusal. It never fails: without them, a refusal gets a general sentence.
 */
export async function loadWording(): Promise<void> {
  if (wording || showsOwnSentences()) return;
  const loading = withLaterMessages(async () => {
    wording = await import('./refusals/word-refusal.ts');
  });
  await Promise.race([loading.catch(() => {}), sleep(WORDING_WAIT_MS)]);
}

/** For a refusal that comes within an answer, and not as an error. Await `loadWording` when it arrives. */
export function wordingOf(refusal: Refusal, english: string): string {
  if (showsOwnSentences()) return english;
  const problem = wording?.wordRefusal(refusal, money);
  return (problem && wording?.withFieldLabel(refusal, problem)) ?? unknownProblem(refusal.code);
}

/** Why a call failed, for a person to read. An error without a code was made by a page, and is in their language. */
export function causeOf(error: Error): string {
  if (error instanceof PasskeyError && !showsOwnSentences())
    return wording?.PROMPT_PROBLEMS[error.code] ?? unknownProblem(error.code);
  if (!(error instanceof TesseraError)) return error.message;
  if (error.code === 'network_error') return networkProblem(error.params);
  if (error.code === 'unexpected_response' && !showsOwnSentences()) return unexpectedAnswer(error.status);
  // The first sentence of a 503 gives the cause. The rest is advice for programs.
  return wordingOf(error, error.status === 503 ? error.message.replace(/(?<=\.) .*/s, '') : error.message);
}

/** The same without the field's name, for a page that shows it by the field or its label. */
export function faultOfField(error: Error): string {
  if (!(error instanceof TesseraError)) return causeOf(error);
  if (!showsOwnSentences()) return wording?.wordRefusal(error, money) ?? causeOf(error);
  // Not translated: this is the server's English.
  return causeOf(error).replace(`The ${error.field} `, 'This ');
}

/** The likely cause of a refused passkey and a way on, if the code is about one. */
export function explainCeremony(code: string, purpose: CeremonyPurpose): string | undefined {
  return showsOwnSentences() ? explainRefusal(code, purpose) : wording?.explainCeremony(code, purpose);
}
