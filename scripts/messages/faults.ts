import type { Language } from '../../web/src/lib/language/languages.ts';
import { type Message, usesIn } from './extract.ts';
import { faultsOfTranslation, faultsOfUse } from './placeholders.ts';
import type { Source } from './sources.ts';
import { strayTextsIn } from './stray-text.ts';

export function faultsOfSource(source: Source): string[] {
  const misuses = usesIn(source).flatMap((use) =>
    faultsOfUse(use).map((fault) => `web/${use.file}:${use.line}: "${use.english}": ${fault}.`),
  );
  return [...strayTextsIn(source), ...misuses];
}

export function faultsOfCatalogue(
  language: Language,
  translations: ReadonlyMap<string, string>,
  messages: ReadonlyMap<string, Message>,
): string[] {
  const unused = [...translations]
    .filter(([id]) => !messages.has(id))
    .map(
      ([, translation]) => `web/locales/${language}.po: "${translation}": the app no longer has its message.`,
    );
  const faulty = [...messages].flatMap(([id, { english }]) => {
    const translation = translations.get(id);
    const faults = translation
      ? faultsOfTranslation(language, english, translation)
      : ['it is not translated'];
    return faults.map((fault) => `web/locales/${language}.po: "${english}": ${fault}.`);
  });
  return [...faulty, ...unused];
}
