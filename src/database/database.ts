import { setTimeout as sleep } from 'node:timers/promises';
import { Kysely } from 'kysely';
import type { Connection, Dialect, Queries, Workload } from './dialect.ts';
import { rememberDialect } from './dialect-of.ts';
import { DatabaseError, failureOf } from './errors.ts';
import { Pool } from './pool.ts';
import { isWrite } from './pooled-connection.ts';
import { usePipeline } from './prepared.ts';
import { SharedCommits } from './shared-commits.ts';
import { SharedReads } from './shared-reads.ts';
import { LAST_LOCK_WAIT_MARGIN_MS, RETRY_LIMIT_MS } from './timeouts.ts';
import { type DatabaseTransaction, transactionOn } from './transaction.ts';

const MAX_PAUSE_MS = 50;

export class Database {
  /** For reads, and for single writes within `retrying`. Inside `transaction`, use the transaction's own. */
  readonly queries: Queries;
  /** Like `queries`, for work that grows with the data. It has no time limits, and opens a new connection each time. */
  readonly untimedQueries: Queries;
  readonly dialect: Dialect;
  readonly #pipelinedQueries: Queries;
  readonly #pool: Pool;
  readonly #sharedCommits = new SharedCommits<DatabaseTransaction>((work) => this.transaction(work));

  constructor(dialect: Dialect, poolSize: number) {
    this.dialect = dialect;
    this.#pool = new Pool(dialect, poolSize);
    const queriesFor = (workload: Workload, isPipelined = false): Queries => {
      const createDriver = () => this.#pool.driver(workload, isPipelined);
      const queries: Queries = new Kysely({ dialect: { ...dialect.kysely, createDriver } });
      rememberDialect(queries, dialect);
      return queries;
    };
    this.queries = queriesFor('request');
    if (dialect.isEmbedded)
      usePipeline(this.queries, {
        executeQuery: (query) =>
          ((!isWrite(query) && this.#pool.useFreeConnection()) || this.queries).executeQuery(query),
      });
    this.untimedQueries = queriesFor('maintenance');
    this.#pipelinedQueries = queriesFor('request', true);
    if (dialect.canPipeline) usePipeline(this.queries, new SharedReads(this.queries));
  }

  /**
   * Resolves after the commit. Each statement sees what others have committed, so lock a row before
   * relying on it. `work` runs again if it loses a race, so it must change nothing but the database.
   */
  transaction<T>(work: (transaction: DatabaseTransaction) => Promise<T>): Promise<T> {
    return this.retrying((wasLockedOut) =>
      this.queries
        .transaction()
        .execute((queries) => work(transactionOn(queries, this.dialect, { wasLockedOut }))),
    );
  }

  /**
   * As `transaction`, in fewer round trips on PostgreSQL. Prepared statements that are issued together are sent together,
   * and `insertRows` and `updateRows` do not wait, so that they are sent with the commit. Their failure is then the
   * commit's. `work` must begin by waiting for a read, which shows that the transaction has begun.
   */
  pipelinedTransaction<T>(work: (transaction: DatabaseTransaction) => Promise<T>): Promise<T> {
    if (!this.dialect.canPipeline) return this.transaction(work);
    return this.retrying((wasLockedOut) =>
      this.#pipelinedQueries.transaction().execute(async (queries) => {
        const connection = await queries.getExecutor().provideConnection(async (lent) => lent);
        usePipeline(queries, connection);
        return work(transactionOn(queries, this.dialect, { wasLockedOut, isPipelined: true }));
      }),
    );
  }

  /**
   * As `transaction`, for brief work that comes in crowds. A database server lets commits share a sync of the disk by
   * itself. On SQLite, all work that is waiting shares one transaction. If one piece throws, those before it run again.
   */
  sharingACommit<T>(work: (transaction: DatabaseTransaction) => Promise<T>): Promise<T> {
    return this.dialect.isEmbedded ? this.#sharedCommits.run(work) : this.transaction(work);
  }

  /** As `transaction`, but with no time limit, and `work` never runs twice. */
  async longTransaction<T>(work: (transaction: DatabaseTransaction) => Promise<T>): Promise<T> {
    let hasBegun = false;
    const outcome = await this.retrying(() =>
      this.untimedQueries
        .transaction()
        .execute(async (queries) => {
          hasBegun = true;
          return { result: await work(transactionOn(queries, this.dialect)) };
        })
        .catch((error: unknown) => (hasBegun ? { error } : Promise.reject(error))),
    );
    if ('error' in outcome) throw outcome.error;
    return outcome.result;
  }

  /** Repeats a write for as long as another writer is in its way, up to a limit. */
  async retrying<T>(write: (wasLockedOut: boolean) => Promise<T>, limitMs = RETRY_LIMIT_MS): Promise<T> {
    const deadline = performance.now() + limitMs;
    let wasLockedOut = false;
    for (let attempt = 1; ; attempt++) {
      try {
        return await write(wasLockedOut);
      } catch (error) {
        const failure = failureOf(error);
        const latestStart = failure === 'locked' ? deadline - LAST_LOCK_WAIT_MARGIN_MS : deadline;
        if ((failure !== 'conflict' && failure !== 'locked') || performance.now() > latestStart) throw error;
        // Waiting again would keep a connection from others who could use it.
        if (failure === 'locked' && this.#pool.isHeldUpByLocks) throw error;
        wasLockedOut ||= failure === 'locked';
        await sleep(Math.random() * Math.min(2 ** attempt, MAX_PAUSE_MS));
      }
    }
  }

  /** Reads one moment's data, whatever is written meanwhile, for as long as that takes. */
  snapshot<T>(read: (queries: Queries) => Promise<T>): Promise<T> {
    return this.untimedQueries.transaction().setAccessMode('read only').execute(read);
  }

  /**
   * As `snapshot`, for a server that must go on answering. It has a connection outside the pool, which on SQLite runs in
   * a thread. A database in memory can have no second one, so there everything else waits.
   *
   * @param signal Abandons the read, which then rejects at once.
   */
  async snapshotApart<T>(read: (queries: Queries) => Promise<T>, signal: AbortSignal): Promise<T> {
    signal.throwIfAborted();
    const { dialect } = this;
    if (dialect.isEmbedded && !dialect.connectReader) return this.snapshot(read);
    let connection: Connection | undefined;
    const connect = (): Connection => {
      signal.throwIfAborted();
      connection = dialect.connectReader?.() ?? dialect.connect('maintenance');
      return connection;
    };
    const apart = new Database({ ...dialect, connect, close: undefined }, 1);
    return new Promise((resolve, reject) => {
      const abandon = (): void => {
        connection?.close();
        reject(signal.reason);
      };
      signal.addEventListener('abort', abandon);
      apart
        .snapshot(read)
        .finally(() => {
          signal.removeEventListener('abort', abandon);
          return apart.close();
        })
        .then(resolve, reject);
    });
  }

  async checkWritable(): Promise<void> {
    if (!(await this.dialect.isReadOnly(this.queries))) return;
    // After a failover the host name leads to another server, which only a new connection will find.
    this.#pool.closeIdle();
    throw new DatabaseError('readOnly', 'it is read-only');
  }

  async close(): Promise<void> {
    await this.#sharedCommits.idle();
    await this.#pool.close();
  }
}
