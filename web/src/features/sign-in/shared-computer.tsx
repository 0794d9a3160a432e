import type { ReactNode } from 'react';
import type { Site } from '../../../../src/client/index.ts';
import { t } from '../../lib/language/messages.ts';
import { createStore } from '../../lib/store.ts';
import { browserValue } from '../../lib/tab-storage.ts';
import { Checkbox } from '../../ui/controls/checkbox.tsx';

const EFFECT = t('You are signed out after 15 idle minutes, or when the browser is closed.');

/** It is about the computer, so it outlasts each person's sign-in. */
const remembered = browserValue<boolean>('shared computer');
const choice = createStore(remembered.get() === true);
addEventListener('storage', () => choice.set(remembered.get() === true));

function choose(isShared: boolean): void {
  remembered.set(isShared || undefined);
  choice.set(isShared);
}

export function useIsSharedComputer({ sharedDevices }: Site): boolean {
  return choice.useValue() || sharedDevices;
}

/** @param isDisabled A ceremony that has begun keeps the choice that it began with. */
export function SharedComputerChoice({ site, isDisabled }: { site: Site; isDisabled: boolean }): ReactNode {
  const isShared = useIsSharedComputer(site);
  if (site.sharedDevices)
    return (
      <p className="notice">
        {t('This site treats every computer as shared.')} {EFFECT}
      </p>
    );
  return (
    <Checkbox
      label={t('This is a shared computer')}
      hint={EFFECT}
      isChecked={isShared}
      isDisabled={isDisabled}
      onChange={choose}
    />
  );
}
