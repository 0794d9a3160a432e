import { fromBase64, isRecord, toBase64Url } from '../encoding.ts';
import { failure, recode, unexpected, WebAuthnError } from '../errors.ts';
import { type Download, describeServer, download } from './download.ts';
import type { RefreshPolicy } from './settings.ts';

const DAY_MS = 86_400_000;
const CACHE_VERSION = 1;

/** One verified issue of a document that its publisher replaces from time to time. */
export interface Edition {
  /** Never falls from one edition to the next. */
  serial?: number;
  nextUpdate?: Date;
  entryCount: number;
}

export interface Source<T extends Edition> {
  /** Absent for a document that is only ever handed in. */
  server?: Download;
  /** Throws unless the document is authentic at that time. */
  open(bytes: Uint8Array, at: Date): T | Promise<T>;
  /** A further check of a fresh download, which may use the network. */
  checkOnline?(edition: T, stopped: AbortSignal): Promise<void>;
}

export interface FeedStatus {
  url?: string;
  /** A BLOB's `no`, or the time in milliseconds at which a revocation list was issued. */
  serial?: number;
  entries: number;
  /** Times are in ISO 8601. */
  nextUpdate?: string;
  checkedAt?: string;
  /** There is no copy, or it is past its `nextUpdate`. It stays in use all the same. */
  stale: boolean;
  /** Why the latest attempt failed. */
  error?: string;
}

/** Holds the last good edition from one source. */
export class Feed<T extends Edition> {
  readonly #source: Source<T>;
  readonly #policy: RefreshPolicy;
  #held: { edition: T; checkedAt: Date } | undefined;
  #error: WebAuthnError | undefined;
  #refreshing: Promise<void> | undefined;

  constructor(source: Source<T>, policy: RefreshPolicy) {
    this.#source = source;
    this.#policy = policy;
  }

  get url(): string | undefined {
    return this.#source.server?.url;
  }

  get edition(): T | undefined {
    return this.#held?.edition;
  }

  /** Negative once it is overdue. */
  get msUntilDue(): number {
    if (!this.#held) return Number.NEGATIVE_INFINITY;
    const { edition, checkedAt } = this.#held;
    return (edition.nextUpdate?.getTime() ?? checkedAt.getTime() + DAY_MS) - this.#policy.now().getTime();
  }

  get status(): FeedStatus {
    return {
      url: this.url,
      serial: this.edition?.serial,
      entries: this.edition?.entryCount ?? 0,
      nextUpdate: this.edition?.nextUpdate?.toJSON(),
      checkedAt: this.#held?.checkedAt.toJSON(),
      stale: this.msUntilDue < 0,
      error: this.#error?.message,
    };
  }

  async load(bytes: Uint8Array): Promise<void> {
    const at = this.#policy.now();
    this.#hold(await this.#source.open(bytes, at), at);
  }

  /** Verifies the cached copy as of its download, so that it outlives its signer's certificate as a held one does. */
  async restore(): Promise<void> {
    const { url } = this;
    if (url === undefined) return;
    try {
      const text = await this.#policy.cache?.read(url);
      if (!text) return;
      const { bytes, checkedAt } = readCacheText(text);
      const edition = await this.#source.open(bytes, checkedAt);
      if (!this.#held || isOlder(this.#held.edition, edition)) this.#hold(edition, checkedAt);
    } catch (cause) {
      this.#error = recode('cache_failed', `The cached copy of ${describeServer(url)} cannot be used`, cause);
      throw this.#error;
    }
  }

  /** Callers that come during a download share it. */
  refresh(stopped: AbortSignal): Promise<void> {
    const { server } = this.#source;
    if (!server) return Promise.resolve();
    this.#refreshing ??= this.#download(server, stopped)
      .catch((cause: unknown) => {
        this.#error = failure(
          'download_failed',
          `Refreshing from ${describeServer(server.url)} failed`,
          cause,
        );
        throw this.#error;
      })
      .finally(() => {
        this.#refreshing = undefined;
      });
    return this.#refreshing;
  }

  async #download(server: Download, stopped: AbortSignal): Promise<void> {
    const bytes = await download(server, this.#policy, stopped);
    const checkedAt = this.#policy.now();
    const edition = await this.#source.open(bytes, checkedAt);
    await this.#source.checkOnline?.(edition, stopped);
    this.#hold(edition, checkedAt);
    this.#error = undefined;
    try {
      await this.#policy.cache?.write(
        server.url,
        JSON.stringify({ version: CACHE_VERSION, checkedAt, data: toBase64Url(bytes) }),
      );
    } catch (cause) {
      throw failure(
        'cache_failed',
        `The download from ${describeServer(server.url)} is in use, but was not cached`,
        cause,
      );
    }
  }

  #hold(edition: T, checkedAt: Date): void {
    if (this.edition && isOlder(edition, this.edition)) {
      throw unexpected(
        'older_than_current',
        `the serial number ${this.edition.serial} or higher`,
        edition.serial,
      );
    }
    this.#held = { edition, checkedAt };
  }
}

function isOlder(edition: Edition, than: Edition): boolean {
  return (edition.serial ?? 0) < (than.serial ?? 0);
}

function readCacheText(text: string): { bytes: Uint8Array; checkedAt: Date } {
  const json: unknown = JSON.parse(text);
  const { version, checkedAt, data } = isRecord(json) ? json : {};
  const bytes = typeof data === 'string' ? fromBase64(data) : undefined;
  const date = new Date(typeof checkedAt === 'string' ? checkedAt : Number.NaN);
  if (version === CACHE_VERSION && bytes && !Number.isNaN(date.getTime())) return { bytes, checkedAt: date };
  throw new WebAuthnError(
    'cache_failed',
    'Expected the text that was given to cache.write, but got another.',
  );
}
