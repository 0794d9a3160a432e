import { isLanguage, type Language, languageOf } from './languages.ts';

export function chooseLanguage(): Language {
  return navigator.languages.map(languageOf).find(isLanguage) ?? 'en';
}
