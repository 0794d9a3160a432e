import { useEffect } from 'react';
import { useLocationProperty } from 'wouter/use-browser-location';
import { tabValue, useTabValue } from '../../lib/tab-storage.ts';

/** The field's text, and the code of the link that it began with. */
const keptInvite = tabValue<{ text: string; linked: string }>('invite');

/** Extracts the invite code, since people often paste the whole invite link. */
export const codeIn = (text: string): string => text.replace(/^.*#(invite=)?/, '').trim();

export const forgetInvite = (): void => keptInvite.set(undefined);

/** The text of the invite's field. The tab keeps it across its other pages and a reload, until another link is opened. */
export function useInvite(): [text: string, setText: (text: string) => void] {
  const linked = useLocationProperty(() => codeIn(location.hash));
  const [kept, keep] = useTabValue(keptInvite);
  const isNewLink = linked !== '' && linked !== kept?.linked;
  useEffect(() => {
    if (isNewLink) keep({ text: linked, linked });
  });
  return [isNewLink ? linked : (kept?.text ?? ''), (text) => keep({ text, linked: kept?.linked ?? '' })];
}
