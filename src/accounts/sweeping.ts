// Deletes expired records and old security events. Any number of processes may do so at once.
import { repeat, type StopRepeating } from '../api/chores.ts';
import type { Log } from '../base/log.ts';
import { DAY_SECONDS, nowSeconds } from '../base/time.ts';
import type { AccountStore } from './store/store.ts';

/**
 * Anyone can cause a failed ceremony, so failures have a cap of their own, and cannot push successes out of the log.
 */
const MAX_LOGGED_FAILURES = 200_000;

const INTERVAL_MS = 60_000;

const expired = () => ({ expiresAt: { below: nowSeconds() + 1 } });

export async function sweep(
  store: AccountStore,
  signal?: AbortSignal,
): Promise<{ challenges: number; sessions: number }> {
  return {
    challenges: await store.purge('challenges', expired(), signal),
    sessions: await store.purge('sessions', expired(), signal),
  };
}

export async function trimLog(
  store: AccountStore,
  retentionDays: number,
  signal?: AbortSignal,
  maxFailures = MAX_LOGGED_FAILURES,
): Promise<void> {
  if (Number.isFinite(retentionDays))
    await store.purge(
      'securityEvents',
      { createdAt: { below: nowSeconds() - retentionDays * DAY_SECONDS } },
      signal,
    );
  const outcome = 'failure';
  const [excess] = await store.find(
    'securityEvents',
    { outcome },
    { newestFirst: true, skip: maxFailures, limit: 1 },
  );
  if (excess) await store.purge('securityEvents', { outcome, id: { below: excess.id + 1 } }, signal);
}

export function startSweeping(
  store: AccountStore,
  log: Log,
  retentionDays: number,
  intervalMs = INTERVAL_MS,
): StopRepeating {
  return repeat(
    log,
    { pauseMs: intervalMs, onFailure: 'could not delete expired sign-ins' },
    async (signal) => {
      await sweep(store, signal);
      for (const collection of ['recoveryGuesses', 'invites'] as const)
        await store.purge(collection, expired(), signal);
      if (store.keepsEndedSessions) await store.purge('endedSessions', expired(), signal);
      await trimLog(store, retentionDays, signal);
    },
  );
}
