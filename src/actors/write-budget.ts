import QuickLRU from 'quick-lru';
import { TooManyTries } from '../api/errors.ts';
import { type Actor, callerIdOf } from './actor.ts';

// The limit is 10 MB. The rest is left for the small rows of other calls, which the limit on requests bounds.
const BYTES_PER_MINUTE = 8_000_000;
const MINUTE_MS = 60_000;
const MAX_TRACKED_ACCOUNTS = 50_000;
// A transaction's row, with its index entries and notification, takes up to this much beside its text.
const BYTES_PER_ROW = 1200;

/** What a row with this text can take on disk. The text counts twice, since a long one leaves half a page empty. */
export function storedSizeOf(text: string): number {
  return BYTES_PER_ROW + 2 * Buffer.byteLength(text);
}

interface Write {
  atMs: number;
  bytes: number;
}

/** Limits what one person adds to the database in any minute. Like the other rate limits, each server counts alone. */
export class WriteBudget {
  readonly #isOn: boolean;
  /** The oldest first. */
  readonly #writes = new QuickLRU<number, Write[]>({ maxSize: MAX_TRACKED_ACCOUNTS, maxAge: MINUTE_MS });

  constructor(isOn: boolean) {
    this.#isOn = isOn;
  }

  /** Runs `write` if the person has room for it. A write that is refused for another reason uses up nothing. */
  async spend<T>(actor: Actor, bytes: number, write: () => Promise<T>): Promise<T> {
    if (!this.#isOn) return write();
    const personId = callerIdOf(actor);
    const now = performance.now();
    const recent = (this.#writes.get(personId) ?? []).filter(({ atMs }) => atMs > now - MINUTE_MS);
    refuseIfOver(recent, bytes, now);
    const spent = { atMs: now, bytes };
    this.#writes.set(personId, [...recent, spent]);
    try {
      return await write();
    } catch (error) {
      spent.bytes = 0;
      throw error;
    }
  }
}

function refuseIfOver(recent: readonly Write[], bytes: number, now: number): void {
  let total = bytes;
  const lastInTheWay = recent.findLast((write) => {
    total += write.bytes;
    return total > BYTES_PER_MINUTE;
  });
  if (!lastInTheWay) return;
  const seconds = Math.ceil((lastInTheWay.atMs + MINUTE_MS - now) / 1000);
  const message = `This account has stored too much in the last minute. Try again in ${seconds} second${seconds === 1 ? '' : 's'}.`;
  throw new TooManyTries('rate_limited', message, seconds).withParams({ reason: 'stored' });
}
