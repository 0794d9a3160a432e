import { repeat } from '../api/chores.ts';
import type { Accounts } from './accounts.ts';
import { shareAllSessions } from './sessions/shared.ts';
import { startSweeping } from './sweeping.ts';

const SHARING_SCHEDULE = { pauseMs: 60_000, onFailure: 'could not make the sign-ins shared' };

/** Keeps downloads fresh and deletes expired records. Resolves to the function that stops this, before the store closes. */
export async function startBackgroundWork(accounts: Accounts): Promise<() => Promise<void>> {
  const { store, settings, log, lastUse } = accounts;
  const feeds = [accounts.revocationLists, accounts.metadata];
  for (const feed of feeds) await feed?.start();
  const stopSweeping = startSweeping(store, log, settings.eventRetentionDays);
  // The first run is for a start with the option newly set. Later ones catch a sign-in that raced with the change, or
  // that came from a server which has not been restarted yet.
  const stopSharing = repeat(log, SHARING_SCHEDULE, async () => {
    if ((await accounts.liveSettings()).sharedDevices) await shareAllSessions(store);
  });
  return async () => {
    for (const feed of feeds) feed?.stop();
    await lastUse.close();
    await Promise.all([stopSweeping(), stopSharing()]);
  };
}
