// A slip is one character added, dropped or changed, or two neighbours swapped.

// No name has a control character. This one sorts before every letter.
const BLANK = '\x01';
/** As long as the longest username. */
const MAX_SLIP_WORD_LENGTH = 50;
const HAN = /\p{sc=Han}/u;

/** A very short word with a slip is simply another word. */
export function allowsSlips(word: string): boolean {
  const { length } = [...word.normalize('NFC')];
  return length >= (HAN.test(word) ? 3 : 2) && [...word].length <= MAX_SLIP_WORD_LENGTH;
}

/** What is stored for a word: itself, and itself with each one of its characters blanked. */
export function patternsOf(word: string): string[] {
  const characters = [...word];
  return [word, ...characters.map((_character, at) => characters.with(at, BLANK).join(''))];
}

/** What is looked up for a typed word. It meets the patterns of exactly those words that are at most one slip away. */
export function probesOf(typed: string): string[] {
  const characters = [...typed];
  if (characters.length > MAX_SLIP_WORD_LENGTH + 1) return [];
  const probes = characters.flatMap((character, at) => {
    const [head, tail] = [characters.slice(0, at).join(''), characters.slice(at + 1)];
    const rest = tail.join('');
    const swapped = tail.toSpliced(1, 0, character).join('');
    return [head + BLANK + rest, head + BLANK + character + rest, head + rest, head + swapped];
  });
  return [...new Set([...probes, typed + BLANK])];
}

export function isOneSlipApart(oneText: string, otherText: string): boolean {
  const [one, other] = [[...oneText], [...otherText]];
  if (Math.abs(one.length - other.length) > 1) return false;
  let at = 0;
  while (at < one.length && one[at] === other[at]) at++;
  const restsMatch = (skipOne: number, skipOther: number): boolean =>
    one.slice(at + skipOne).join('') === other.slice(at + skipOther).join('');
  const isSwap = one[at] === other[at + 1] && one[at + 1] === other[at] && restsMatch(2, 2);
  return oneText !== otherText && (restsMatch(1, 1) || restsMatch(1, 0) || restsMatch(0, 1) || isSwap);
}
