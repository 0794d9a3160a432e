import { setTimeout as sleep } from 'node:timers/promises';
import type { Driver } from 'kysely';
import { WaitingLine } from '../base/waiting-line.ts';
import type { Dialect, Workload } from './dialect.ts';
import { DatabaseError, type Failure, failureOf } from './errors.ts';
import { PooledConnection } from './pooled-connection.ts';
import { IDLE_SECONDS, LOCK_WAIT_SECONDS, WAIT_AFTER_FAILURE_MS, WAIT_LIMIT_MS } from './timeouts.ts';

const MAX_WAITING = 2000;
const CROWDED_PAUSE_MS = 50;
const CROWDED_LIMIT_MS = 1000;

interface Waiter {
  resolve(): void;
  reject(error: unknown): void;
}

/**
 * One pool for every dialect. The drivers' own cannot both bound their line and empty it when the database falls
 * silent, and they wait for a silent database when they close.
 */
export class Pool {
  readonly #dialect: Dialect;
  readonly #size: number;
  readonly #line = new WaitingLine<Waiter>(MAX_WAITING);
  readonly #reaper = setInterval(() => this.#closeIdle(IDLE_SECONDS * 1000), IDLE_SECONDS * 1000).unref();
  /** The most recently used comes last. */
  readonly #idle: { connection: PooledConnection; since: number }[] = [];
  /** When the latest waits for a lock were given up. */
  #lockTimeouts: number[] = [];
  /** How many callers hold a connection, or are opening one. */
  #inUse = 0;
  #lent = 0;
  #closing: Promise<void> | undefined;
  #onUnused: (() => void) | undefined;

  constructor(dialect: Dialect, size: number) {
    this.#dialect = dialect;
    this.#size = dialect.isEmbedded ? 1 : size;
  }

  /**
   * Whether callers are queuing because locks hold up half of the connections. One slow lock is no sign of that: in a
   * burst, its holder may only be waiting for this process to read its answers.
   */
  get isHeldUpByLocks(): boolean {
    const since = performance.now() - LOCK_WAIT_SECONDS * 1000;
    return !this.#line.isEmpty && this.#lockTimeouts.filter((time) => time > since).length >= this.#size / 2;
  }

  /**
   * An embedded database has answered by the time that a statement has been sent. So a lone read can use its connection
   * without taking a turn, if nobody holds it.
   */
  useFreeConnection(): PooledConnection | undefined {
    const [idle] = this.#idle;
    if (!this.#dialect.isEmbedded || this.#inUse > 0 || this.#closing || !idle?.connection.isReusable)
      return undefined;
    idle.since = performance.now();
    return idle.connection;
  }

  driver(workload: Workload, isPipelined = false): Driver {
    return {
      init: async () => {},
      acquireConnection: () => this.#acquire(workload),
      releaseConnection: async (connection: PooledConnection) => this.#release(connection),
      beginTransaction: (connection: PooledConnection, { accessMode }) =>
        connection.begin(accessMode === 'read only' ? 'snapshot' : 'write', isPipelined),
      commitTransaction: (connection: PooledConnection) => connection.commit(),
      rollbackTransaction: (connection: PooledConnection) => connection.rollBack(),
      destroy: () => this.close(),
    };
  }

  /** Makes the next statement open a new connection. */
  closeIdle(): void {
    this.#closeIdle(0);
  }

  /** Takes no new work, and lets what has begun or is waiting finish. */
  close(): Promise<void> {
    this.#closing ??= new Promise<void>((resolve) => {
      this.#onUnused = resolve;
      if (this.#inUse === 0) resolve();
    }).then(() => {
      clearInterval(this.#reaper);
      this.closeIdle();
      return this.#dialect.close?.();
    });
    return this.#closing;
  }

  async #acquire(workload: Workload): Promise<PooledConnection> {
    if (this.#closing) throw new DatabaseError('unavailable', 'this server is stopping');
    if (this.#inUse < this.#size) this.#inUse++;
    else await this.#waitForTurn();
    const start = performance.now();
    while (true) {
      try {
        const connection = this.#takeIdle(workload) ?? (await this.#open(workload));
        this.#lent++;
        return connection;
      } catch (error) {
        if (failureOf(error) !== 'crowded' || performance.now() - start > CROWDED_LIMIT_MS) {
          this.#passTurn(error instanceof DatabaseError ? error : undefined);
          throw error;
        }
      }
      await this.#waitForRoom();
    }
  }

  /** For when the database allows fewer connections than the pool has room for. Callers then share those that are open. */
  async #waitForRoom(): Promise<void> {
    if (this.#idle.length > 0) return;
    if (this.#lent === 0) return sleep(CROWDED_PAUSE_MS);
    this.#inUse--;
    await this.#waitForTurn();
  }

  #waitForTurn(): Promise<void> {
    return new Promise((resolve, reject) => {
      if (!this.#line.join({ resolve, reject }))
        reject(new DatabaseError('overloaded', `${MAX_WAITING} are waiting for a connection`));
    });
  }

  #takeIdle(workload: Workload): PooledConnection | undefined {
    for (let idle = this.#idle.pop(); idle; idle = this.#idle.pop()) {
      if (workload === 'request' && idle.connection.isReusable) return idle.connection;
      idle.connection.close();
    }
    return undefined;
  }

  async #open(workload: Workload): Promise<PooledConnection> {
    const connection = new PooledConnection(this.#dialect, workload);
    await connection.open();
    return connection;
  }

  #release(connection: PooledConnection): void {
    if (connection.isReusable) this.#idle.push({ connection, since: performance.now() });
    else connection.close();
    // What happened to one connection has most likely happened to the idle ones.
    if (connection.loss) this.closeIdle();
    this.#lent--;
    const error = connection.lastError;
    connection.lastError = undefined;
    if (error?.failure === 'locked') this.#passTurnAfterLockTimeout(error);
    else this.#passTurn(error);
  }

  #passTurnAfterLockTimeout({ message }: DatabaseError): void {
    this.#lockTimeouts = [...this.#lockTimeouts, performance.now()].slice(-this.#size);
    if (this.isHeldUpByLocks) this.#refuseWaiting(WAIT_AFTER_FAILURE_MS, 'overloaded', message);
    if (this.isHeldUpByLocks || this.#line.isEmpty) this.#passTurn();
    // Other connections may be about to give up too. The next caller must then be refused, not start a wait of its own.
    else setTimeout(() => this.#passTurn(), WAIT_AFTER_FAILURE_MS);
  }

  #passTurn(error?: DatabaseError): void {
    if (error?.failure === 'unavailable' || error?.failure === 'crowded')
      this.#refuseWaiting(WAIT_AFTER_FAILURE_MS, error.failure, error.message);
    else this.#refuseWaiting(WAIT_LIMIT_MS, 'overloaded', 'no connection came free in time');
    const [next] = this.#line.take(1);
    if (next) next.resolve();
    else if (--this.#inUse === 0) this.#onUnused?.();
  }

  #refuseWaiting(overMs: number, failure: Failure, reason: string): void {
    for (const { reject } of this.#line.takeWaitingOver(overMs)) reject(new DatabaseError(failure, reason));
  }

  #closeIdle(forAtLeastMs: number): void {
    const cutoff = performance.now() - forAtLeastMs;
    const count = this.#idle.findLastIndex(({ since }) => since <= cutoff) + 1;
    for (const { connection } of this.#idle.splice(0, count)) connection.close();
  }
}
