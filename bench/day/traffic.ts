// Calls that are made when they are due, whether or not the earlier ones have been answered.
import { setTimeout as sleep } from 'node:timers/promises';
import { Connection, type Sender, Unavailable } from '../server/connection.ts';

/** All people share these, as they do behind a proxy. */
const CONNECTIONS = 256;
/** A server that is this far behind has failed, and more calls would only delay the next trial. */
const GIVE_UP_MS = 2000;

export type Activity = 'feeds' | 'polls' | 'payments' | 'console';

/** One thing that a person does. Its first call has been due since `dueAt`. */
export type Deed = (dueAt: number) => Promise<unknown>;

export class Traffic {
  /** From when each call was due until its answer, in ms. */
  readonly times: Record<Activity, number[]> = { feeds: [], polls: [], payments: [], console: [] };
  /** How many calls got a 503. */
  refused = 0;
  hasGivenUp = false;
  readonly #idle: Connection[];
  readonly #waiting: ((connection: Connection) => void)[] = [];
  readonly #timers = new Set<NodeJS.Timeout>();
  readonly #running = new Set<Promise<unknown>>();
  readonly #end = new AbortController();
  readonly #errors: unknown[] = [];
  #countsFrom = Number.POSITIVE_INFINITY;

  private constructor(connections: Connection[]) {
    this.#idle = connections;
  }

  static async open(port: number): Promise<Traffic> {
    return new Traffic(await Promise.all(Array.from({ length: CONNECTIONS }, () => Connection.open(port))));
  }

  /** Lasts until the time is up or the server is far behind, and then waits for all answers. It rejects if one is wrong. */
  async run(warmUpMs: number, countedMs: number): Promise<void> {
    this.#countsFrom = performance.now() + warmUpMs;
    await sleep(warmUpMs + countedMs, undefined, { signal: this.#end.signal }).catch(() => {});
    this.#end.abort();
    for (const timer of this.#timers) clearTimeout(timer);
    await Promise.all(this.#running);
    for (const connection of this.#idle) connection.close();
    if (this.#errors.length > 0) throw this.#errors[0];
  }

  start(deed: Deed, dueAt = performance.now()): void {
    if (this.#end.signal.aborted) return;
    const running = deed(dueAt)
      .catch((error: unknown) => {
        if (error instanceof Unavailable) return void this.refused++;
        this.#errors.push(error);
        this.#end.abort();
      })
      .finally(() => this.#running.delete(running));
    this.#running.add(running);
  }

  /** The times are fixed beforehand, so a timer that fires late delays no other, and its lateness counts. */
  repeat(deed: Deed, firstMs: number, nextMs: () => number): void {
    const plan = (dueAt: number): void => {
      if (this.#end.signal.aborted) return;
      const timer = setTimeout(() => {
        this.#timers.delete(timer);
        this.start(deed, dueAt);
        plan(dueAt + nextMs());
      }, dueAt - performance.now());
      this.#timers.add(timer);
    };
    plan(performance.now() + firstMs);
  }

  /** Sends in one person's name. Without `dueAt`, a call is due when it is sent. */
  sender(activity: Activity, headers: Record<string, string>, dueAt?: number): Sender {
    return {
      send: async (path, sending) => {
        const since = dueAt ?? performance.now();
        const connection =
          this.#idle.shift() ?? (await new Promise<Connection>((take) => this.#waiting.push(take)));
        try {
          return await connection.send(path, { headers, ...sending });
        } finally {
          this.#release(connection);
          this.#record(activity, since);
        }
      },
    };
  }

  #release(connection: Connection): void {
    const next = this.#waiting.shift();
    if (next) next(connection);
    else this.#idle.push(connection);
  }

  #record(activity: Activity, dueAt: number): void {
    const ms = performance.now() - dueAt;
    if (ms > GIVE_UP_MS) {
      this.hasGivenUp = true;
      this.#end.abort();
    }
    if (dueAt >= this.#countsFrom || this.hasGivenUp) this.times[activity].push(ms);
  }
}
