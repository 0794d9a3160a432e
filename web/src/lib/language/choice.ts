// Which language a page starts in. It must start before the server has answered, so it goes by what it last learnt.
import { browserValue, tabValue } from '../tab-storage.ts';
import { isLanguage, type Language, languageOf } from './languages.ts';

const ownInBrowser = browserValue<Language>('language');
/** On a shared computer. A tab's values are wiped when its person leaves. */
const ownInTab = tabValue<Language>('language');
const siteDefault = browserValue<Language>('default language');

/** What the browser has refused to store. It crosses a reload in the history's entry. */
let unstored: { own?: Language; siteDefault?: Language } = {};
let atStart: Language = 'en';
let isAfterChange = false;

/** The signed-in person's setting, or what a visitor has picked. */
export const ownLanguage = (): Language | undefined =>
  [unstored.own, ownInTab.get(), ownInBrowser.get()].find(isLanguage);

export function keepOwnLanguage(language: Language | undefined, isComputerShared: boolean): void {
  const [place, other] = isComputerShared ? [ownInTab, ownInBrowser] : [ownInBrowser, ownInTab];
  other.set(undefined);
  place.set(language);
  unstored.own = place.get() === language ? undefined : language;
}

/** English is what a page falls back on anyway, so most sites store nothing here. */
export function keepSiteDefault(ofSite: Language): void {
  const language = ofSite === 'en' ? undefined : ofSite;
  siteDefault.set(language);
  unstored.siteDefault = siteDefault.get() === language ? undefined : language;
}

function chooseLanguage(): Language {
  const ofBrowser = navigator.languages.map(languageOf);
  return [ownLanguage(), ...ofBrowser, unstored.siteDefault, siteDefault.get()].find(isLanguage) ?? 'en';
}

/** Call this once, as the page loads. */
export function chooseStartLanguage(): Language {
  const { unstoredLanguages, ...state } = history.state ?? {};
  if (unstoredLanguages) {
    unstored = unstoredLanguages;
    isAfterChange = true;
    history.replaceState(state, '');
  }
  atStart = chooseLanguage();
  return atStart;
}

/** A catalogue that could not be fetched does not count, since reloading for that might never end. */
export const isLanguageOutdated = (): boolean => chooseLanguage() !== atStart;

/** Whether `reloadInNewLanguage` has loaded this page. */
export const followsLanguageChange = (): boolean => isAfterChange;

/** @param address Takes the place of the page's own. */
export function reloadInNewLanguage(address?: string): void {
  history.replaceState({ ...history.state, unstoredLanguages: unstored }, '', address);
  location.reload();
}
