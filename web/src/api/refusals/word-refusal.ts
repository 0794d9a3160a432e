// Puts the server's refusals in the page's language. It is loaded with the first refusal, and never in English.
import { labelled } from '../../lib/language/messages.ts';
import { ACCOUNTS } from './accounts.ts';
import { explainCeremony } from './ceremonies.ts';
import type { MoneyFormat, Refusal, Wordings } from './facts.ts';
import { FIELD_RULES, labelOf } from './fields.ts';
import { GENERAL } from './general.ts';
import { ORGANISING } from './organising.ts';
import { PAYMENTS } from './payments.ts';
import { ROSTERS } from './rosters.ts';

export { explainCeremony, PROMPT_PROBLEMS } from './ceremonies.ts';

export const WORDINGS: ReadonlyMap<string, Wordings[string]> = new Map(
  [GENERAL, FIELD_RULES, ACCOUNTS, PAYMENTS, ORGANISING, ROSTERS].flatMap(Object.entries),
);

/** A reason that is not known gets the wording of its code. */
export function wordRefusal(
  { code, params, retryAfterSeconds }: Refusal,
  money: MoneyFormat,
): string | undefined {
  const wording = WORDINGS.get(`${code}.${params?.reason}`) ?? WORDINGS.get(code);
  if (typeof wording === 'function') return wording({ ...params, seconds: retryAfterSeconds }, money);
  return wording ?? explainCeremony(code, 'sign_in');
}

/** Names the field whose rule is broken. Every other wording says by itself what it is about. */
export function withFieldLabel({ code, field }: Refusal, problem: string): string {
  return field && code in FIELD_RULES ? labelled(labelOf(field), problem) : problem;
}
