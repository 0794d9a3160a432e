// How well a person's terms match what was typed.
import type { SqlBool } from 'kysely';
import type { SearchTerm, TermKind } from '../../names/search-terms.ts';
import { allowsSlips, isOneSlipApart } from '../../names/slips.ts';
import type { TypedWord } from './typed-words.ts';

/** What a typed word costs, by how it matches. The costs of a query's words add up. */
const COSTS = { exact: 0, prefix: 1, slip: 1000 };

export interface Match {
  user_id: number;
  cost: number;
  isFriend: boolean;
}

interface Term {
  kind: TermKind;
  text: string;
}

export const isExact = ({ cost }: Match): boolean => cost === COSTS.exact;
export const hasNoSlip = ({ cost }: Match): boolean => cost < COSTS.slip;

/** Those of the rows' people who match every word, the best first. */
export function bestMatches(
  rows: readonly (SearchTerm & { isFriend?: SqlBool })[],
  words: readonly TypedWord[],
): Match[] {
  const people = new Map<number, { terms: Term[]; isFriend: boolean }>();
  for (const { user_id, kind, term, isFriend } of rows) {
    const person = people.get(user_id) ?? { terms: [], isFriend: Boolean(isFriend) };
    person.terms.push({ kind, text: term.toString() });
    people.set(user_id, person);
  }
  return [...people]
    .map(([user_id, { terms, isFriend }]) => ({ user_id, isFriend, cost: costOfAll(words, terms) }))
    .filter(({ cost }) => Number.isFinite(cost))
    .sort((left, right) => left.cost - right.cost || left.user_id - right.user_id);
}

/** One word of a name answers for only one typed word, so "Jo Jones" does not find every Jones. */
function costOfAll(words: readonly TypedWord[], terms: Term[]): number {
  let [total, unused] = [0, terms];
  // A word that is typed in full chooses first, so that no slip takes its term.
  const isWhole = ({ text }: TypedWord): boolean =>
    terms.some((term) => term.kind === 'word' && term.text === text);
  for (const word of [...words.filter(isWhole), ...words.filter((each) => !isWhole(each))]) {
    const [best] = unused
      .map((term) => ({ term, cost: costOf(word.text, term) }))
      .sort((left, right) => left.cost - right.cost || left.term.text.length - right.term.text.length);
    if (!best || !Number.isFinite(best.cost)) return Number.POSITIVE_INFINITY;
    total += best.cost;
    const used = best.term.text;
    const isNamedTwice = terms.some(({ text }) => text.startsWith(used + used));
    if (!isNamedTwice)
      unused = unused.filter(({ kind, text }) => (kind === 'word' ? text !== used : !text.startsWith(used)));
  }
  return total;
}

function costOf(typed: string, { kind, text }: Term): number {
  if (text === typed && kind === 'word') return COSTS.exact;
  if (text.startsWith(typed)) return COSTS.prefix;
  return isOneSlipApart(typed, text) && allowsSlips(text) ? COSTS.slip : Number.POSITIVE_INFINITY;
}
