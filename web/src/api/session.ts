import { createContext, useContext, useEffect } from 'react';
import { queryClient, type Session, sessionQuery } from './client.ts';
import { moneyIn } from './money.ts';

export const SessionContext = createContext<Session | undefined>(undefined);

/** The account that is shown, the signed-in person, the site and its money formats, for any page behind the sign-in. */
export function useSession() {
  const session = useContext(SessionContext);
  // Not translated: only a developer can meet it.
  if (!session) throw new Error('This component can only be shown to someone who is signed in.');
  const { site } = session;
  return {
    ...session,
    /** Whether the sign-in is one for a shared computer. */
    isShared: site.sharedSecondsLeft !== undefined,
    currency: site.currency,
    ...moneyIn(site.currency),
  };
}

/**
 * Fetches the balance again when `trigger` appears or changes, such as the id of the newest payment on the page, so
 * that the balance does not lag behind what is shown next to it.
 */
export function useFreshBalance(trigger: number | undefined): void {
  useEffect(() => {
    if (trigger !== undefined) void queryClient.invalidateQueries(sessionQuery);
  }, [trigger]);
}
