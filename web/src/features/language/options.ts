import { LANGUAGES, type Language } from '../../lib/language/languages.ts';

export const LANGUAGE_OPTIONS = Object.entries(LANGUAGES).map(([code, { name }]) => ({
  value: code as Language,
  label: name,
  lang: code,
}));
