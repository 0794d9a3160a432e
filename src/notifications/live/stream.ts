import { PassThrough } from 'node:stream';
import type { SignIn } from '../../accounts/sessions/callers.ts';
import type { Queries } from '../../database/dialect.ts';
import { toCredits } from '../../ledger/amounts.ts';
import { countUnread, type Describe, readNewerThan } from '../inbox.ts';
import type { AccountStatus } from '../schemas.ts';
import { type AccountState, isSameState } from './account-states.ts';

const RECONNECT_MS = 1000;
// Proxies close a connection that is quiet for long, and a client can tell a dead one by this.
const PING_INTERVAL_MS = 15_000;
const STALL_LIMIT_MS = 60_000;
const GOODBYE_MS = 2000;
const PAGE_SIZE = { usual: 10, ofBacklog: 100 };

/** Who has a stream open, and whose notifications it brings. */
export interface Listener {
  signIn: Pick<SignIn, 'id' | 'userId' | 'token'>;
  accountId: number;
  /** Only if that is a shared account. */
  membershipId?: number;
}

/** One caller's server-sent events. */
export class NotificationStream {
  readonly listener: Listener;
  readonly body = new PassThrough();
  /** More notifications are waiting than the last page held. */
  hasBacklog = false;
  readonly #describe: Describe;
  #sentId: number;
  #toldState: AccountState | undefined;
  #sentAtMs = performance.now();

  constructor(listener: Listener, afterId: number, describe: Describe) {
    this.#describe = describe;
    this.listener = listener;
    this.#sentId = afterId;
    this.body.write(`retry: ${RECONNECT_MS}\n\n`);
    // With its id, a client that has had no notification yet can still say where it left off.
    this.#send('ping', {});
  }

  /** Whether `catchUp` has anything to do. A reader who lags gets nothing more, so nothing piles up here. */
  isBehind(state: AccountState): boolean {
    return !this.body.writableNeedDrain && !isSameState(state, this.#toldState);
  }

  /** Sends at most one page, and nothing newer than the state, when the sign-in was last known to hold. */
  async catchUp(queries: Queries, state: AccountState): Promise<void> {
    const userId = this.listener.accountId;
    const latestId = state.latestId ?? 0;
    const limit = this.hasBacklog ? PAGE_SIZE.ofBacklog : PAGE_SIZE.usual;
    const page = latestId > this.#sentId ? await readNewerThan(queries, userId, this.#sentId, limit) : [];
    for (const notification of await this.#describe(
      queries,
      userId,
      page.filter(({ id }) => id <= latestId),
    )) {
      this.#sentId = notification.id;
      this.#send('notification', notification);
    }
    this.hasBacklog = Number(page[limit - 1]?.id) < latestId;
    if (this.hasBacklog) return;
    const status: AccountStatus = {
      unreadCount: await countUnread(queries, userId),
      balance: toCredits(state.balance),
    };
    this.#send('status', status);
    this.#toldState = state;
  }

  tellOfFeed(): void {
    if (!this.body.writableNeedDrain) this.#send('feed', {});
  }

  keepAlive(): void {
    const quietMs = performance.now() - this.#sentAtMs;
    if (!this.body.writableNeedDrain) {
      if (quietMs > PING_INTERVAL_MS) this.#send('ping', {});
    } else if (quietMs > STALL_LIMIT_MS) this.body.destroy();
  }

  /** Without an event, the client reconnects. */
  end(event?: 'signed_out'): void {
    if (!this.body.writable) return;
    if (event) this.#send(event, {});
    this.body.end();
    // A reader who has stalled would otherwise keep the stream open.
    setTimeout(() => this.body.destroy(), GOODBYE_MS).unref();
  }

  // JSON has no raw line break, so no note or name can start a field of its own.
  #send(event: string, data: object): void {
    if (!this.body.writable) return;
    this.body.write(`id: ${this.#sentId}\nevent: ${event}\ndata: ${JSON.stringify(data)}\n\n`);
    this.#sentAtMs = performance.now();
  }
}
