// Clients report prompts and the server records verdicts, each without knowing of the other. This finds which belong together.
import type { Selectable } from 'kysely';
import type { Tables } from '../../database/tables.ts';

export type Prompt = Selectable<Tables['study_prompts']>;
export type Verdict = Selectable<Tables['study_verdicts']>;

/** One prompt, as far as either side knows of it. */
export type Pair = { prompt: Prompt; verdict?: Verdict } | { prompt?: undefined; verdict: Verdict };

type Match = [Prompt, Verdict];

/** A report can be sent any time after its answer. An answer cannot follow its prompt by long, since challenges expire. */
const LATEST_ANSWER_MS = 10 * 60_000;

const endOf = (prompt: Prompt): number => prompt.shown_at_ms + (prompt.duration_ms ?? 0);
const timeOf = ({ prompt, verdict }: Pair): number => (prompt ? endOf(prompt) : verdict.answered_at_ms);
const byEnd = (a: Prompt, b: Prompt): number => endOf(a) - endOf(b) || a.id - b.id;
const byAnswer = (a: Verdict, b: Verdict): number => a.answered_at_ms - b.answered_at_ms || a.id - b.id;

/** Gives each of one participant's prompts and verdicts exactly once, in the order in which they ended. */
export function pairUp(prompts: readonly Prompt[], verdicts: readonly Verdict[]): Pair[] {
  const inOrder = prompts.toSorted(byEnd);
  const verdictOf = new Map<Prompt, Verdict>();
  const free = new Set(verdicts.toSorted(byAnswer));
  const pair = (prompt: Prompt, verdict: Verdict): void => {
    verdictOf.set(prompt, verdict);
    free.delete(verdict);
  };

  const byChallenge = new Map(inOrder.map((prompt) => [prompt.challenge_hash?.toString('hex'), prompt]));
  for (const verdict of free) {
    const prompt = verdict.challenge_hash && byChallenge.get(verdict.challenge_hash.toString('hex'));
    if (prompt && !verdictOf.has(prompt)) pair(prompt, verdict);
  }

  const withoutChallenge = inOrder.filter((prompt) => prompt.challenge_hash === null);
  for (const ceremony of new Set(withoutChallenge.map((prompt) => prompt.ceremony))) {
    const isOfIt = (record: Prompt | Verdict): boolean => record.ceremony === ceremony;
    for (const match of matchByTime(withoutChallenge.filter(isOfIt), [...free].filter(isOfIt)))
      pair(...match);
  }

  const pairs: Pair[] = [
    ...inOrder.map((prompt) => ({ prompt, verdict: verdictOf.get(prompt) })),
    ...[...free].map((verdict) => ({ verdict })),
  ];
  return pairs.sort((a, b) => timeOf(a) - timeOf(b));
}

const isAccepted = ({ refusal }: Verdict): boolean => refusal === null;

/** Only a `success` has sent an answer, but some clients report an `error` when the server has refused theirs. */
function matchByTime(prompts: Prompt[], verdicts: Verdict[]): Match[] {
  const verdictOf = new Map<Prompt, Verdict>();
  function match(outcome: string, wantsAccepted: boolean): Match[] {
    const taken = new Set(verdictOf.values());
    const matches = matchNearest(
      prompts.filter((prompt) => prompt.outcome === outcome && !verdictOf.has(prompt)),
      verdicts.filter((verdict) => isAccepted(verdict) === wantsAccepted && !taken.has(verdict)),
    );
    for (const [prompt, verdict] of matches) verdictOf.set(prompt, verdict);
    return matches;
  }
  const successes = [...match('success', true), ...match('success', false)];
  const errors = match('error', false);
  const all = keepingOrder([...successes, ...errors]);
  const isPossible = all.every(([prompt, verdict]) => prompt.outcome === 'success' || !isAccepted(verdict));
  return isPossible ? all : [...keepingOrder(successes), ...keepingOrder(errors)];
}

/** Pairs neighbours in time, in rounds that each reach twice as far, so that the nearest find each other first. */
function matchNearest(prompts: Prompt[], verdicts: Verdict[]): Match[] {
  const found: Match[] = [];
  if (prompts.length === 0 || verdicts.length === 0) return found;
  // A verdict stands before a report of the same moment, which is how they usually arrive.
  const all: Pair[] = [...verdicts.map((verdict) => ({ verdict })), ...prompts.map((prompt) => ({ prompt }))];
  let line = all.sort((a, b) => timeOf(a) - timeOf(b));
  const span = timeOf(line.at(-1) as Pair) - timeOf(line[0] as Pair);
  for (let reach = 1; line.length > 1 && reach <= 2 * span + 1; reach *= 2) {
    const waiting: Pair[] = [];
    for (const next of line) {
      const last = waiting.at(-1);
      const prompt = last?.prompt ?? next.prompt;
      const verdict = last?.verdict ?? next.verdict;
      if (prompt && verdict && isWithin(reach, verdict.answered_at_ms - endOf(prompt))) {
        found.push([prompt, verdict]);
        waiting.pop();
      } else waiting.push(next);
    }
    line = waiting;
  }
  return found;
}

const isWithin = (reach: number, answerAfterMs: number): boolean =>
  Math.abs(answerAfterMs) <= reach && answerAfterMs <= LATEST_ANSWER_MS;

/** Reports that are sent together all seem to end at once. So the first gets the first verdict, and not the nearest. */
function keepingOrder(pairs: Match[]): Match[] {
  const prompts = pairs.map(([prompt]) => prompt).sort(byEnd);
  const verdicts = pairs.map(([, verdict]) => verdict).sort(byAnswer);
  return prompts.map((prompt, place) => [prompt, verdicts[place] as Verdict]);
}
