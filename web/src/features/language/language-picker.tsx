import { type ReactNode, useEffect } from 'react';
import type { Site } from '../../../../src/client/index.ts';
import { keepOwnLanguage, ownLanguage } from '../../lib/language/choice.ts';
import type { Language } from '../../lib/language/languages.ts';
import { currentLanguage, t } from '../../lib/language/messages.ts';
import { Icon } from '../../ui/display/icon.tsx';
import { useIsSharedComputer } from '../sign-in/shared-computer.tsx';
import { reloadIfLanguageChanged } from './following.ts';
import { LANGUAGE_OPTIONS } from './options.ts';

/** For someone who is signed out. */
export function LanguagePicker({ site }: { site: Site }): ReactNode {
  const isShared = useIsSharedComputer(site);
  // A visitor may pick a language first, and say only then that the computer is shared.
  useEffect(() => {
    if (isShared) keepOwnLanguage(ownLanguage(), true);
  }, [isShared]);
  return (
    <header className="language-picker">
      <Icon name="public" />
      <select
        aria-label={t('Language')}
        translate="no"
        defaultValue={currentLanguage()}
        onChange={(event) => {
          keepOwnLanguage(event.target.value as Language, isShared);
          reloadIfLanguageChanged();
        }}
      >
        {LANGUAGE_OPTIONS.map(({ label, ...option }) => (
          <option key={option.value} {...option}>
            {label}
          </option>
        ))}
      </select>
    </header>
  );
}
