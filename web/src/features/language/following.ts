// Keeps the page in the language that the server's answers call for.
import type { Profile, Site } from '../../../../src/client/index.ts';
import { ownTessera, queryClient, watchSession } from '../../api/client.ts';
import { isReloading, stopForReload } from '../../api/end-session.ts';
import {
  followsLanguageChange,
  isLanguageOutdated,
  keepOwnLanguage,
  keepSiteDefault,
  ownLanguage,
  reloadInNewLanguage,
} from '../../lib/language/choice.ts';
import { tabValue } from '../../lib/tab-storage.ts';
import { openedRecoveryAddress } from '../sign-in/recovery-link.ts';

const isAccountNew = tabValue<true>('language goes to the new account');

/** Call this after a sign-up, so that the language which the visitor picked becomes their setting. */
export const carryLanguageIntoAccount = (): void => isAccountNew.set(true);

export const stopCarryingLanguage = (): void => isAccountNew.set(undefined);

export function reloadIfLanguageChanged(): void {
  if (!isLanguageOutdated()) return;
  stopForReload();
  // A recovery link's code is only in memory. The tab or the history keeps what other links bring.
  reloadInNewLanguage(openedRecoveryAddress());
}

/** Call this after `startClearing`, which must see each answer first. */
export function startFollowingLanguage(): void {
  let shown: { personId: number | undefined } | undefined;
  watchSession(({ site, person }) => {
    if (isReloading()) return;
    keepSiteDefault(site.defaultLanguage);
    if (person) followPerson(person, site);
    // A reload must lose nothing. So it comes before a person's first page is drawn, or at home, which has no form.
    const isAtRest = location.pathname === '/' && queryClient.isMutating() === 0;
    const mayReload = shown ? (person && person.id !== shown.personId) || isAtRest : !followsLanguageChange();
    shown = { personId: person?.id };
    if (mayReload) reloadIfLanguageChanged();
  });
}

function followPerson({ language }: Profile, site: Site): void {
  const picked = isAccountNew.get() && !language ? ownLanguage() : undefined;
  keepOwnLanguage(language ?? picked, site.sharedSecondsLeft !== undefined);
  // If this fails, the next answer about the session leads to another try.
  if (picked) ownTessera.updateSettings({ language: picked }).catch(() => {});
  else stopCarryingLanguage();
}
