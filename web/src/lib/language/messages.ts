// The app's text is written in English where it is used, in ICU MessageFormat, and looked up here in the catalogue.
import { type Formatters, IntlMessageFormat } from 'intl-messageformat';
import { isolate } from '../isolates.ts';
import { LANGUAGES, type Language, languageOf } from './languages.ts';
import { messageIdOf } from './message-id.ts';

/** Translations by the ids of their messages. */
export type Catalogue = Record<string, string>;

/** `context` is no placeholder. It tells apart two meanings of the same English, such as a noun and a verb. */
export type Values<Value> = Record<string, Value> & { context?: string };

let language: Language = 'en';
let catalogue: Catalogue = {};
const formats = new Map<string, IntlMessageFormat>();

// Numbers follow the browser, as the amounts do that people type.
const formatters: Formatters = {
  getNumberFormat: (_locale, options) =>
    new Intl.NumberFormat(undefined, options as Intl.NumberFormatOptions),
  getDateTimeFormat: (_locale, options) => new Intl.DateTimeFormat(textLocale(), options),
  getPluralRules: (locale, options) => new Intl.PluralRules(locale, options),
};

export const currentLanguage = (): Language => language;

/** For whatever `Intl` puts in words, such as dates and lists: the page's language, in the browser's region if it has one. */
export function textLocale(): string {
  return globalThis.navigator?.languages.find((locale) => languageOf(locale) === language) ?? language;
}

export function addCatalogue(of: Language, translations: Catalogue): void {
  catalogue = { ...(of === language && catalogue), ...translations };
  language = of;
  formats.clear();
}

/**
 * A message as plain text. Use `rich` for one that holds elements.
 *
 * @example t('{count, plural, one {# request is} other {# requests are}} waiting for {name}.', { count, name })
 */
export function t(english: string, values?: Values<string | number | undefined>): string {
  return formatToParts(english, values).join('');
}

export function formatToParts(english: string, values: Values<unknown> = {}): unknown[] {
  const id = messageIdOf(english, values.context);
  const message = catalogue[id] ?? english;
  const format =
    formats.get(id) ??
    new IntlMessageFormat(message, id in catalogue ? language : 'en', undefined, { formatters });
  formats.set(id, format);
  const shown = LANGUAGES[language].direction === 'rtl' ? isolateTexts(message, values) : values;
  return [format.format<unknown>(shown)].flat();
}

/**
 * In a right-to-left sentence, an amount's sign or a username's @ would otherwise move to its other end. A value that
 * chooses between variants is left as it is.
 */
function isolateTexts(message: string, values: Values<unknown>): Record<string, unknown> {
  return Object.fromEntries(
    Object.entries(values).map(([name, value]) => {
      const isText = typeof value === 'string' && !new RegExp(`\\{\\s*${name}\\s*,`).test(message);
      return [name, isText ? isolate(value) : value];
    }),
  );
}

/** "A, B and C", in the page's language. */
export function formatList(items: Iterable<string>, type: Intl.ListFormatType = 'conjunction'): string {
  return new Intl.ListFormat(textLocale(), { type }).format(items);
}

/** "Label: value", with the colon that the page's language uses. */
export function labelled(label: string, value: string | number): string {
  return t('{label}: {value}', { label, value });
}
