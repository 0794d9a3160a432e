// The database is all that servers share, so each asks it for news on behalf of its own open streams.
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import type { FastifyBaseLogger } from 'fastify';
import { ApiError, TooManyTries } from '../../api/errors.ts';
import type { Database } from '../../database/database.ts';
import { reasonOf } from '../../database/errors.ts';
import { type Describe, latestNotificationId } from '../inbox.ts';
import { type AccountState, readAccountStates, readSharedStates } from './account-states.ts';
import { FeedFollowers, type FeedWatcher } from './feed-followers.ts';
import { type Listener, NotificationStream } from './stream.ts';

export const MAX_STREAMS = 10_000;
export const MAX_STREAMS_PER_ACCOUNT = 50;

const PAUSE_MS = 200;
const PAUSE_AFTER_FAILURE_MS = 1000;
const STREAMS_PER_LOOK = 250;
// Most of the pool stays free for requests.
const READERS = 3;

export class LiveNotifications {
  readonly #database: Database;
  readonly #log: FastifyBaseLogger;
  readonly #describe: Describe;
  readonly #maxStreams: number;
  readonly #streams = new Set<NotificationStream>();
  readonly #countsByUser = new Map<number, number>();
  /** Streams that are far behind. They catch up one at a time, apart from the others, so that nobody's news waits for them. */
  readonly #backlogs = new Map<NotificationStream, AccountState>();
  readonly #feedFollowers: FeedFollowers;
  #draining: Promise<void> | undefined;
  #watching: Promise<void> | undefined;
  #isClosed = false;

  constructor(
    database: Database,
    log: FastifyBaseLogger,
    describe: Describe,
    feedWatcher: FeedWatcher,
    maxStreams: number,
  ) {
    this.#maxStreams = maxStreams;
    this.#describe = describe;
    this.#database = database;
    this.#log = log;
    this.#feedFollowers = new FeedFollowers(feedWatcher, (error) => this.#warn(error));
  }

  /** @param lastId The newest notification that the caller has. Default: the newest that there is. */
  async open(
    listener: Listener,
    lastId = Number.MAX_SAFE_INTEGER,
    followsFeed = false,
  ): Promise<NotificationStream> {
    const { userId } = listener.signIn;
    // An id from the future, as after a backup was restored, must not hide what comes until then.
    const afterId = Math.min(lastId, await latestNotificationId(this.#database.queries, listener.accountId));
    if (this.#isClosed || this.#streams.size >= this.#maxStreams)
      throw new ApiError(503, 'overloaded', 'This server can open no further stream. Try again later.');
    if (this.#count(userId, 0) >= MAX_STREAMS_PER_ACCOUNT) {
      const message = `An account can have at most ${MAX_STREAMS_PER_ACCOUNT} streams open.`;
      throw new TooManyTries('too_many_streams', message, 30);
    }
    const stream = new NotificationStream(listener, afterId, this.#describe);
    this.#streams.add(stream);
    this.#count(userId, 1);
    stream.body.once('close', () => {
      this.#streams.delete(stream);
      this.#count(userId, -1);
    });
    if (followsFeed) this.#feedFollowers.add(stream);
    this.#watching ??= this.#watch();
    return stream;
  }

  /** Ends every stream. Their clients then reconnect, to this server or another. */
  async close(): Promise<void> {
    this.#isClosed = true;
    for (const stream of this.#streams) stream.end();
    await this.#watching;
    await this.#draining;
    await this.#feedFollowers.close();
  }

  #count(userId: number, change: number): number {
    const count = (this.#countsByUser.get(userId) ?? 0) + change;
    if (count === 0) this.#countsByUser.delete(userId);
    else this.#countsByUser.set(userId, count);
    return count;
  }

  async #watch(): Promise<void> {
    do {
      let pauseMs = PAUSE_MS;
      try {
        this.#feedFollowers.lookIfDue();
        const streams = [...this.#streams];
        for (const stream of streams) stream.keepAlive();
        while (streams.length > 0 && !this.#isClosed) await this.#serve(streams.splice(0, STREAMS_PER_LOOK));
      } catch (error) {
        this.#warn(error);
        pauseMs = PAUSE_AFTER_FAILURE_MS;
      }
      if (!this.#isClosed) await sleep(pauseMs);
    } while (this.#streams.size > 0 && !this.#isClosed);
    this.#watching = undefined;
  }

  async #serve(streams: NotificationStream[]): Promise<void> {
    const callers = streams.map(({ listener }) => listener.signIn);
    const signInIds = callers.flatMap(({ id, token }) => (token ? [] : id));
    const tokenIds = callers.flatMap(({ token }) => token?.id ?? []);
    const signInStates = await readAccountStates(this.#database.queries, signInIds);
    const tokenStates = await readAccountStates(this.#database.queries, tokenIds, 'tokens');
    const sharedStates = await readSharedStates(
      this.#database.queries,
      streams.flatMap(({ listener }) => listener.membershipId ?? []),
    );
    const readOn = async (): Promise<void> => {
      for (let stream = streams.pop(); stream && !this.#isClosed; stream = streams.pop()) {
        const { signIn, membershipId } = stream.listener;
        const own = signIn.token ? tokenStates.get(signIn.token.id) : signInStates.get(signIn.id);
        const state = membershipId === undefined ? own : sharedStates.get(membershipId);
        if (!own) stream.end('signed_out');
        // The client learns why when it reconnects and is refused.
        else if (!state) stream.end();
        else if (stream.isBehind(state) && !this.#backlogs.has(stream)) await this.#update(stream, state);
      }
    };
    const outcomes = await Promise.allSettled(Array.from({ length: READERS }, readOn));
    for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason;
    await nextTurn();
  }

  async #update(stream: NotificationStream, state: AccountState): Promise<void> {
    if (stream.hasBacklog) {
      this.#backlogs.set(stream, state);
      this.#draining ??= this.#drainBacklogs();
    } else await this.#catchUp(stream, state);
  }

  async #drainBacklogs(): Promise<void> {
    for (const [stream, state] of this.#backlogs) {
      await this.#catchUp(stream, state).catch((error) => this.#warn(error));
      this.#backlogs.delete(stream);
    }
    this.#draining = undefined;
  }

  async #catchUp(stream: NotificationStream, state: AccountState): Promise<void> {
    if (stream.body.writable) await stream.catchUp(this.#database.queries, state);
    // SQLite never yields by itself.
    await nextTurn();
  }

  #warn(error: unknown): void {
    this.#log.warn({ reason: reasonOf(error) }, 'could not look for notifications');
  }
}
