import type { WebAuthnError } from '../errors.ts';
import { type Edition, Feed, type FeedStatus, type Source } from './feed.ts';
import type { RefreshPolicy } from './settings.ts';

/** Keeps documents from servers up to date, so that verifying never has to wait for the network. */
export abstract class Refreshing<T extends Edition> {
  /** @internal */
  protected readonly feeds: readonly Feed<T>[];
  readonly #policy: RefreshPolicy;
  #stopper = new AbortController();
  #started: Promise<void> | undefined;

  /** @internal */
  constructor(sources: readonly Source<T>[], policy: RefreshPolicy) {
    this.feeds = sources.map((source) => new Feed(source, policy));
    this.#policy = policy;
  }

  /** What is held from each server, and what went wrong last. */
  get status(): FeedStatus[] {
    return this.feeds.map((feed) => feed.status);
  }

  /**
   * Reads the cache, then refreshes in the background whenever a copy is due. It neither waits for the network nor
   * throws: failures go to `onError`. Its timers do not keep a process alive.
   */
  start(): Promise<void> {
    this.#started ??= this.#start(this.#stopper.signal);
    return this.#started;
  }

  /** Ends the background refresh and any download. What is held stays in use. */
  stop(): void {
    this.#stopper.abort();
    this.#stopper = new AbortController();
    this.#started = undefined;
  }

  /**
   * Downloads from every server now, due or not.
   *
   * @throws {WebAuthnError} The first failure, once all have been tried. The last good copies stay in use.
   */
  async refresh(): Promise<void> {
    const outcomes = await Promise.allSettled(this.feeds.map((feed) => feed.refresh(this.#stopper.signal)));
    for (const outcome of outcomes) if (outcome.status === 'rejected') throw outcome.reason;
  }

  /** @internal */
  protected get editions(): T[] {
    return this.feeds.flatMap((feed) => feed.edition ?? []);
  }

  async #start(stopped: AbortSignal): Promise<void> {
    const feeds = this.feeds.filter(({ url }) => url !== undefined);
    await Promise.all(feeds.map((feed) => feed.restore().catch((error) => this.#report(error))));
    for (const feed of feeds) void this.#keepFresh(feed, stopped);
  }

  async #keepFresh(feed: Feed<T>, stopped: AbortSignal): Promise<void> {
    const { retryMs } = this.#policy;
    while (!stopped.aborted) {
      // Waking at least this often notices a clock that has jumped, or a machine that has slept.
      let waitMs = retryMs;
      try {
        const { msUntilDue } = feed;
        if (msUntilDue > 0) waitMs = Math.min(msUntilDue, retryMs);
        else await feed.refresh(stopped);
      } catch (error) {
        if (!stopped.aborted) this.#report(error as WebAuthnError);
      }
      await sleep(waitMs, stopped);
    }
  }

  async #report(error: WebAuthnError): Promise<void> {
    try {
      await this.#policy.onError(error);
    } catch {
      // A failing listener must not end the refresh, or the process. The error is still in `status`.
    }
  }
}

function sleep(ms: number, stopped: AbortSignal): Promise<void> {
  return new Promise((resolve) => {
    const wake = (): void => {
      clearTimeout(timer);
      stopped.removeEventListener('abort', wake);
      resolve();
    };
    const timer = setTimeout(wake, stopped.aborted ? 0 : ms);
    stopped.addEventListener('abort', wake);
    // Older Deno gives a number, and has a function of its own for this.
    if (typeof timer === 'object') timer.unref();
    else (globalThis as { Deno?: { unrefTimer(id: number): void } }).Deno?.unrefTimer(timer);
  });
}
