import type { NotificationStream } from './stream.ts';

const PAUSE_MS = 1000;

/** Finds whose friends feed has grown. */
export interface FeedWatcher {
  /** Gives those listeners who have something new since the last look. */
  look(isListening: (userId: number) => boolean): AsyncIterable<number>;
  /** While nobody listens, nothing is news. */
  forget(): void;
}

/** The streams that have asked to hear when their friends feed grows. */
export class FeedFollowers {
  readonly #news: FeedWatcher;
  readonly #onFailure: (error: unknown) => void;
  readonly #streamsByUser = new Map<number, Set<NotificationStream>>();
  #looking: Promise<void> | undefined;
  #lookedAtMs = Number.NEGATIVE_INFINITY;

  constructor(news: FeedWatcher, onFailure: (error: unknown) => void) {
    this.#news = news;
    this.#onFailure = onFailure;
  }

  add(stream: NotificationStream): void {
    const userId = stream.listener.accountId;
    const streams = this.#streamsByUser.get(userId) ?? new Set();
    this.#streamsByUser.set(userId, streams.add(stream));
    stream.body.once('close', () => {
      streams.delete(stream);
      if (streams.size === 0) this.#streamsByUser.delete(userId);
      if (this.#streamsByUser.size > 0) return;
      this.#news.forget();
      this.#lookedAtMs = Number.NEGATIVE_INFINITY;
    });
  }

  /** Starts a look and does not wait for it, so that someone with thousands of friends holds up no notification. */
  lookIfDue(): void {
    if (this.#looking || this.#streamsByUser.size === 0 || performance.now() - this.#lookedAtMs < PAUSE_MS)
      return;
    this.#looking = this.#tell()
      .catch(this.#onFailure)
      .finally(() => {
        this.#looking = undefined;
        this.#lookedAtMs = performance.now();
      });
  }

  async close(): Promise<void> {
    this.#streamsByUser.clear();
    await this.#looking;
  }

  async #tell(): Promise<void> {
    for await (const userId of this.#news.look((id) => this.#streamsByUser.has(id))) {
      if (this.#streamsByUser.size === 0) return;
      for (const stream of this.#streamsByUser.get(userId) ?? []) stream.tellOfFeed();
    }
  }
}
