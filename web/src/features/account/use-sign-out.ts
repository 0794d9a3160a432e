import { tessera } from '../../api/client.ts';
import { reloadSignedOut, waitForReads } from '../../api/end-session.ts';
import { type Action, useAction } from '../../parts/use-action.ts';

export function useSignOut(nextAddress?: string): Action {
  return useAction({
    async send() {
      await waitForReads();
      await tessera.signOut();
    },
    tookEffect: async () => !(await tessera.getSite()).signedIn,
    refresh: () => reloadSignedOut('signed_out', nextAddress),
  });
}
