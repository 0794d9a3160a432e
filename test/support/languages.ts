import { poFileOf, readTranslations } from '../../scripts/messages/po-files.ts';
import type { Language } from '../../src/base/languages.ts';
import { messageIdOf } from '../../web/src/lib/language/message-id.ts';

/** Gives the translation of a message that has no values, so that a corrected one breaks no test. */
export function translatorOf(language: Language) {
  const translations = readTranslations(poFileOf(language));
  return (english: string, context?: string) => translations.get(messageIdOf(english, context)) ?? english;
}

/** For `openPhone`: a browser with this locale, in which a visitor has picked English. A sign-up keeps that. */
export const englishIn = (locale: string, origin: string) => ({
  locale,
  storageState: { cookies: [], origins: [{ origin, localStorage: [{ name: 'language', value: '"en"' }] }] },
});
