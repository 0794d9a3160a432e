// A sign-in on a shared computer ends when it is left idle. Its `expiresAt` is never more than the idle limit away, and
// use moves it on. So whatever reads that field obeys the limit, without knowing of it.
import { nowSeconds } from '../../base/time.ts';
import { reasonOf } from '../../database/errors.ts';
import type { Accounts } from '../accounts.ts';
import type { SessionRecord } from '../store/records.ts';
import type { Records } from '../store/store.ts';

export const IDLE_LIMIT_SECONDS = 15 * 60;

/** Use is written at most this often, so a sign-in can end this much early, and never late. */
const STEP_SECONDS = 20;

const TOKEN_MARK = 'shared';

/**
 * A store may drop a field that it does not know, so the token says too that its sign-in is shared. Its holder cannot
 * remove the mark, which is hashed with the rest. That leaves 220 random bits.
 */
export const asSharedToken = (token: string): string => TOKEN_MARK + token.slice(TOKEN_MARK.length);

export const isSharedToken = (token: string): boolean => token.startsWith(TOKEN_MARK);

/** The record of the sign-in that `token` stands for, as a store that keeps every field would give it. */
export function withMarkOf(token: string, session: SessionRecord): SessionRecord {
  return !session.shared && isSharedToken(token) ? { ...session, shared: true } : session;
}

/** Whether an expired sign-in was left idle. One that was used until the end of its usual lifetime was not. */
export function wasLeftIdle({ shared, createdAt, lastUsedAt, expiresAt }: SessionRecord): boolean {
  return shared === true && expiresAt - (lastUsedAt ?? createdAt) >= IDLE_LIMIT_SECONDS;
}

/** Requests that were looked up together hold the same record, and so share one write. */
const extensions = new WeakMap<SessionRecord, Promise<number>>();

/** Starts the idle time afresh, and resolves to the sign-in's `expiresAt` once every server can see it. */
export function extendSharedSession(accounts: Accounts, session: SessionRecord): Promise<number> {
  const extension = extensions.get(session) ?? extend(accounts, session);
  extensions.set(session, extension);
  return extension;
}

async function extend({ store, settings, lastUse, log }: Accounts, session: SessionRecord): Promise<number> {
  const { id, createdAt, expiresAt } = session;
  const now = nowSeconds();
  const lifetimeEnd = createdAt + settings.sessionSeconds;
  const extended = Math.min(now + IDLE_LIMIT_SECONDS, lifetimeEnd);
  if (extended - expiresAt < (extended === lifetimeEnd ? 1 : STEP_SECONDS)) {
    lastUse.note(session);
    return expiresAt;
  }
  try {
    // If this matches nothing, another request has just done the same.
    await store.update('sessions', { id, expiresAt }, { lastUsedAt: now, expiresAt: extended });
    return extended;
  } catch (error) {
    // A database that takes no writes can still answer this request's reads.
    log.warn({ reason: reasonOf(error) }, 'could not extend a shared sign-in');
    return expiresAt;
  }
}

/**
 * Makes every sign-in a shared one, idle from now. It extends none, so it is safe to repeat. Those that end within the
 * idle limit anyway are left as they are.
 */
export async function shareAllSessions(records: Records): Promise<void> {
  const expiresAt = nowSeconds() + IDLE_LIMIT_SECONDS;
  await records.update('sessions', { expiresAt: { above: expiresAt } }, { shared: true, expiresAt });
}
