// The ways in which a name may be typed. any-ascii knows nearly every letter, but reads each one alone and in one way.
import anyAscii from 'any-ascii';
import { fold, isAscii, replacing, toHiragana } from './fold.ts';
import { voiceIndic } from './indic.ts';

const LETTERS = /[\p{L}\p{M}\p{N}]+/gu;
const GREEK_UPSILON_PAIR = /([αεο])ύ/g;
const KANA_WITH_SMALL_VOWEL = /([ぁ-ゖ])([ゃゅょぁぃぅぇぉ])/g;
const DOUBLED_KANA = /っ([a-zぁ-ゖ])/g;
const LONG_KANA_VOWEL = /(?<=[おこそとのほもよろごぞどぼぽょ])[うお]|(?<=[くすつぬふむゆるぐずぶぷゅ])う/g;

const readLetterPairs = replacing({ ου: 'ou', αυ: 'av', ευ: 'ev', γγ: 'ng', ու: 'u' });

// biome-ignore format: A line for each language.
const spellByCustom = replacing({
  ä: 'ae', ö: 'oe', ü: 'ue', ø: 'oe', å: 'aa', đ: 'dj', ə: 'a',
  μπ: 'b', ντ: 'd', γκ: 'g', γι: 'y', χ: 'h', ευ: 'ef',
  ё: 'yo', ий: 'y', ия: 'ia', ья: 'ia', й: 'i', кс: 'x', х: 'h',
  'ी': 'ee', 'ू': 'oo',
  김: 'kim', 이: 'lee', 박: 'park', 최: 'choi', 정: 'jung', 강: 'kang', 조: 'cho', 윤: 'yoon', 임: 'lim', 오: 'oh',
  신: 'shin', 권: 'kwon', 안: 'ahn', 문: 'moon', 백: 'baek', 성: 'sung', 현: 'hyun', 영: 'young', 경: 'kyung',
  희: 'hee', 우: 'woo',
});
const spellAsUkrainian = replacing({ г: 'h', и: 'y', й: 'i', є: 'ie', ія: 'iia' });
const spellAsSerbian = replacing({ ц: 'c', ч: 'c', ћ: 'c', ш: 's', ж: 'z' });

const CUSTOMS: ((text: string) => string)[] = [
  (text) => text,
  (text) => spellByCustom(text).replace(LONG_KANA_VOWEL, ''),
  spellAsUkrainian,
  spellAsSerbian,
];

/** Normalised text as it is folded in its own script, and then in each usual spelling with Latin letters. */
export function spellingsOf(text: string): string[] {
  if (isAscii(text)) return [fold(text)];
  const lower = voiceIndic(toHiragana(text.toLowerCase())).replace(GREEK_UPSILON_PAIR, '$1υ');
  return [fold(text), ...CUSTOMS.map((custom) => romanize(custom(lower)))];
}

function romanize(text: string): string {
  return readKanaPairs(readLetterPairs(text)).replace(LETTERS, (letters) =>
    anyAscii(letters).toLowerCase().replace(/\W/g, ''),
  );
}

/** "しょ" is "sho", and "っ" doubles the consonant after it. */
function readKanaPairs(text: string): string {
  return text
    .replace(KANA_WITH_SMALL_VOWEL, (_pair, kana: string, small: string) =>
      `${anyAscii(kana).slice(0, -1)}${anyAscii(small)}`.replace(/(?<=sh|ch|j)y/, ''),
    )
    .replace(DOUBLED_KANA, (_pair, next: string) => `${anyAscii(next).charAt(0)}${next}`);
}
