// Finds English on a page that should be in another language.
import { messagesIn } from '../../../../scripts/messages/extract.ts';
import { poFileOf, readTranslations } from '../../../../scripts/messages/po-files.ts';
import { readSources } from '../../../../scripts/messages/sources.ts';
import type { Language } from '../../../../src/base/languages.ts';

/** For English that is no message, such as a sentence of the server's. */
const ONLY_ENGLISH = /(?<!\p{L})(the|you|your|and|with|this|ago|yesterday)(?!\p{L})/iu;

/** The runs of text between a message's values and tags. */
const piecesOf = (message: string) =>
  message
    .split(/\{\w+(?:, \w+)?\}|<\/?\w+>|\{\w+, \w+,|[\w=]+ \{(?!\w+[,}])|[{}#]/)
    .map(withoutPunctuation)
    .filter((piece) => /\p{L}{3}/u.test(piece));

const withoutPunctuation = (text: string) => text.replace(/^\P{L}+|\P{L}+$/gu, '');

/** Gives a test for a text. Words that a translation has kept, such as "Passkeys", pass it. */
export function englishFinder(language: Language): (text: string) => boolean {
  const kept = new Set([...readTranslations(poFileOf(language)).values()].flatMap(piecesOf));
  const english = [...messagesIn(readSources()).values()].flatMap((message) => piecesOf(message.english));
  const wrong = new Set(english.filter((piece) => !kept.has(piece)));
  return (text) => {
    const piece = withoutPunctuation(text);
    return !kept.has(piece) && (wrong.has(piece) || ONLY_ENGLISH.test(piece));
  };
}

/** Runs in the page. Its text and labels, without what people wrote, and without names and code. */
export function textsOfApp(): string[] {
  const VERBATIM = '[translate=no], bdi, code, pre, p[dir=auto], .note, textarea, noscript, body [lang]';
  // An option that is its own value is something like a group's name.
  const isVerbatim = (element: Element) =>
    element.closest(VERBATIM) ||
    (element instanceof HTMLOptionElement && element.value.endsWith(element.text));
  const texts = [...document.querySelectorAll('body *')].flatMap((element) =>
    [
      ...['aria-label', 'title', 'placeholder'].map((name) => element.getAttribute(name) ?? ''),
      ...[...element.childNodes].map((node) => (node instanceof Text ? node.data : '')),
    ].filter((text) => text && !isVerbatim(element)),
  );
  return [...new Set(texts)];
}
