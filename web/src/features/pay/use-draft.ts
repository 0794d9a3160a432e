import { useHistoryState } from 'wouter/use-browser-location';
import { useSession } from '../../api/session.ts';
import { tabValue, useTabValue } from '../../lib/tab-storage.ts';
import { addToHistoryEntry } from './order.ts';

/**
 * What the person has typed into this page's form and not yet reviewed. It comes back after a reload or the back button,
 * but a new visit or another account starts afresh. The history entry only says that there is one, because Safari
 * refuses to update an entry as often as people type.
 */
export function useDraft<Draft>(): [Draft | undefined, (draft: Draft | undefined) => void] {
  const { me } = useSession();
  const [draft, setDraft] = useTabValue(
    // Not translated: it is a key in storage.
    tabValue<Draft>(`${me.id} draft of ${location.pathname}${location.search}`),
  );
  const hasDraft = useHistoryState<{ draftOwnerId?: number } | null>()?.draftOwnerId === me.id;
  return [
    hasDraft ? draft : undefined,
    (changed) => {
      setDraft(changed);
      if (!hasDraft) addToHistoryEntry({ draftOwnerId: me.id });
    },
  ];
}
