import { setImmediate as nextTurn } from 'node:timers/promises';
import { nowSeconds } from '../api/time.ts';
import { DatabaseError } from '../database/errors.ts';
import type { SessionRecord } from './store/records.ts';
import type { Records } from './store/store.ts';

const MAX_TOKENS_PER_READ = 250;
const MAX_WAITING = 2000;

interface Read {
  tokenHashes: string[];
  sessions: Promise<Map<string, SessionRecord>>;
}

/**
 * Looks up the sign-ins of requests that arrive together with one query. Nothing is kept, and nobody joins a query that
 * has begun, so a sign-out holds at once.
 */
export class SessionFinder {
  readonly #store: Records;
  #next: Read | undefined;
  #waiting = 0;

  constructor(store: Records) {
    this.#store = store;
  }

  async find(tokenHash: string): Promise<SessionRecord | undefined> {
    if (this.#waiting >= MAX_WAITING)
      throw new DatabaseError('overloaded', `${MAX_WAITING} are waiting to be identified`);
    if (!this.#next || this.#next.tokenHashes.length >= MAX_TOKENS_PER_READ) {
      const tokenHashes: string[] = [];
      this.#next = { tokenHashes, sessions: this.#readSoon(tokenHashes) };
    }
    this.#next.tokenHashes.push(tokenHash);
    this.#waiting++;
    try {
      return (await this.#next.sessions).get(tokenHash);
    } finally {
      this.#waiting--;
    }
  }

  async #readSoon(oneOf: string[]): Promise<Map<string, SessionRecord>> {
    await nextTurn();
    if (this.#next?.tokenHashes === oneOf) this.#next = undefined;
    const found = await this.#store.find('sessions', { tokenHash: { oneOf } });
    const now = nowSeconds();
    return new Map(
      found.filter(({ expiresAt }) => expiresAt > now).map((session) => [session.tokenHash, session]),
    );
  }
}
