// Every server runs this. One loop does all of its work in the database, so it takes one connection at most, and none
// is held for a call.
import { setImmediate as nextTurn, setTimeout as sleep } from 'node:timers/promises';
import type { Log } from '../../base/log.ts';
import { nowSeconds } from '../../base/time.ts';
import type { Database } from '../../database/database.ts';
import { failureOf, reasonOf } from '../../database/errors.ts';
import type { OutboundCaller, OutboundRequest } from '../calls/caller.ts';
import { type Claim, claim, DELIVERIES_PER_CLAIM, type Due, isAnyDue, readDue } from './claiming.ts';
import { prepare, type Sending } from './preparing.ts';
import { type Attempt, record } from './recording.ts';
import { Slots } from './slots.ts';
import { Turns } from './turns.ts';

const IDLE_PAUSE_MS = 1000;
/** Lets calls that end together share a commit, and leaves the database to payments in between. */
const BUSY_PAUSE_MS = 20;
/** Passing over a backlog makes a read long. The next pause is this many times as long, so reads never crowd out payments. */
const PAUSE_PER_READ = 9;
const SLOW_CALL_MS = 3000;
/** How long a server that stops waits for the answers to its calls. */
const GRACE_MS = 1000;

export class Dispatcher<Notification> {
  readonly #database: Database;
  readonly #caller: OutboundCaller;
  readonly #sending: Sending<Notification>;
  readonly #log: Log;
  readonly #slots = new Slots();
  readonly #turns = new Turns(DELIVERIES_PER_CLAIM);
  readonly #calls = new Set<Promise<void>>();
  /** They wait here until they are stored, also through an outage of the database. */
  readonly #ended: Attempt[] = [];
  #running: Promise<void> | undefined;
  #pause = new AbortController();
  #lastReadMs = 0;
  #isStopping = false;
  #isFailing = false;

  constructor(database: Database, caller: OutboundCaller, sending: Sending<Notification>, log: Log) {
    this.#database = database;
    this.#caller = caller;
    this.#sending = sending;
    this.#log = log;
  }

  start(): void {
    this.#running ??= this.#run();
  }

  /** A call that has to be cut off is due again at once, for whichever server runs next. */
  async stop(): Promise<void> {
    this.#isStopping = true;
    this.#wake();
    await this.#running;
    const cutOff = setTimeout(() => this.#caller.close(), GRACE_MS);
    await Promise.all(this.#calls);
    clearTimeout(cutOff);
    this.#caller.close();
    // After a failure it would only wait for the database again, and the leases run out anyway.
    if (!this.#isFailing) await this.#recordEnded().catch((error) => this.#warn(error));
  }

  async #run(): Promise<void> {
    while (!this.#isStopping) {
      this.#pause = new AbortController();
      try {
        await this.#recordEnded();
        if (await this.#startDue()) this.#wake();
        this.#isFailing = false;
      } catch (error) {
        this.#warn(error);
      }
      await sleep(IDLE_PAUSE_MS, undefined, { signal: this.#pause.signal, ref: false }).catch(() =>
        this.#isStopping ? undefined : sleep(this.#busyPauseMs),
      );
    }
  }

  get #busyPauseMs(): number {
    return Math.min(Math.max(BUSY_PAUSE_MS, PAUSE_PER_READ * this.#lastReadMs), IDLE_PAUSE_MS);
  }

  #wake(): void {
    this.#pause.abort();
  }

  async #recordEnded(): Promise<void> {
    const attempts = [...this.#ended];
    if (attempts.length === 0) return;
    await record(this.#database, this.#sending.kinds, attempts);
    this.#ended.splice(0, attempts.length);
  }

  /** Gives whether it is worth looking again at once. */
  async #startDue(): Promise<boolean> {
    if (this.#slots.isFull || !(await isAnyDue(this.#database.queries))) return false;
    const wanted = (await this.#readDue()).filter(({ receiver }) => this.#slots.take(receiver));
    if (wanted.length === 0) return false;
    const unused = new Set(wanted.map(({ receiver }) => receiver));
    let claims: Claim[] = [];
    try {
      claims = await claim(this.#database, wanted);
      const hasClaims = claims.length > 0;
      while (claims.length > 0 && !this.#isStopping) {
        const next = claims.shift() as Claim;
        if (await this.#begin(next)) unused.delete(next.receiver);
        // SQLite never yields by itself.
        await nextTurn();
      }
      return hasClaims;
    } finally {
      for (const left of claims) this.#end(left, 'interrupted');
      for (const receiver of unused) this.#slots.release(receiver);
    }
  }

  async #readDue(): Promise<Due[]> {
    const startMs = performance.now();
    const due = await this.#turns.next((passedOverIds) => {
      const { busy } = this.#slots;
      return readDue(this.#database.queries, {
        ...busy,
        receiverIds: [...busy.receiverIds, ...passedOverIds],
      });
    });
    this.#lastReadMs = performance.now() - startMs;
    return due;
  }

  /** Gives whether a call has begun. A delivery that cannot be made waits for a retry, and so holds up no other. */
  async #begin(claimed: Claim): Promise<boolean> {
    try {
      const prepared = await prepare(this.#database.queries, this.#sending, claimed);
      if (typeof prepared === 'string') this.#end(claimed, prepared);
      else this.#track(claimed, this.#call(claimed, prepared));
      return typeof prepared !== 'string';
    } catch (error) {
      this.#end(claimed, 'retry');
      if (failureOf(error) !== undefined) throw error;
      this.#log.error({ err: error, receiver: claimed.receiver.id }, 'could not prepare a delivery');
      return false;
    }
  }

  #track({ receiver }: Claim, calling: Promise<void>): void {
    const call = calling.finally(() => {
      this.#calls.delete(call);
      this.#slots.release(receiver);
      this.#wake();
    });
    this.#calls.add(call);
  }

  #end(claimed: Claim, outcome: Attempt['outcome'], call: Pick<Attempt, 'status' | 'isSlow'> = {}): void {
    this.#ended.push({ ...claimed, ...call, outcome, endedAt: nowSeconds() });
  }

  async #call(claimed: Claim, request: OutboundRequest): Promise<void> {
    const { id, kind, url } = claimed.receiver;
    const startMs = performance.now();
    const result = await this.#caller.post(url, request);
    const { status } = result;
    const unanswered = this.#isStopping ? 'interrupted' : 'retry';
    const outcome = (status !== undefined && this.#sending.kinds[kind]?.judge(status)) || unanswered;
    if (outcome !== 'delivered') this.#log.info({ kind, receiver: id, ...result }, 'a delivery failed');
    const isSlow = performance.now() - startMs > SLOW_CALL_MS;
    this.#end(claimed, outcome, { status, isSlow });
  }

  /** Only the first of the failures in a row, so that an outage does not flood the log. */
  #warn(error: unknown): void {
    if (!this.#isFailing) this.#log.warn({ reason: reasonOf(error) }, 'could not send deliveries');
    this.#isFailing = true;
  }
}
