import type { CompiledQuery, DatabaseConnection, QueryResult } from 'kysely';
import type { Connection, Dialect, Workload } from './dialect.ts';
import { DatabaseError, type Failure, reasonOf } from './errors.ts';
import type { MarkedQuery } from './prepared.ts';
import { SILENCE_LIMIT_MS } from './timeouts.ts';

const WRITES: readonly string[] = ['InsertQueryNode', 'UpdateQueryNode', 'DeleteQueryNode'];

export const isWrite = ({ query }: CompiledQuery): boolean => WRITES.includes(query.kind);

// The time limit of a statement runs from when it is sent, so only a few may be ahead of it.
const MAX_UNANSWERED = 12;

class Silence extends Error {}

/** One connection, with a limit on every wait and a `DatabaseError` for every failure. */
export class PooledConnection implements DatabaseConnection {
  readonly workload: Workload;
  lastError: DatabaseError | undefined;
  readonly #dialect: Dialect;
  readonly #connection: Connection;
  /** Only a pipelined transaction has `unanswered`: the statements that nobody is waiting for. */
  #transaction: { error?: DatabaseError; unanswered?: Promise<unknown>[] } | undefined;

  constructor(dialect: Dialect, workload: Workload) {
    this.workload = workload;
    this.#dialect = dialect;
    this.#connection = dialect.connect(workload);
  }

  /** The error for which this connection must not be used again. A new one looks the host up again, and so finds a new primary. */
  get loss(): DatabaseError | undefined {
    const failure = this.lastError?.failure;
    return failure === 'unavailable' || failure === 'readOnly' ? this.lastError : undefined;
  }

  get isReusable(): boolean {
    return this.workload === 'request' && !this.loss && !this.#transaction && !this.#connection.isBroken();
  }

  async open(): Promise<void> {
    try {
      await (this.#dialect.isEmbedded ? this.#connection.opened : unlessSilent(this.#connection.opened));
    } catch (cause) {
      this.close();
      const isCrowded = cause instanceof Error && this.#dialect.classify(cause) === 'crowded';
      throw new DatabaseError(isCrowded ? 'crowded' : 'unavailable', reasonOf(cause), { cause });
    }
  }

  executeQuery<Row>(query: MarkedQuery): Promise<QueryResult<Row>> {
    const { sql, parameters, isFrequent, isResultUnused } = query;
    const commits = !this.#transaction && isWrite(query);
    const result = this.#run(sql, parameters, { commits, isFrequent });
    return (isResultUnused ? this.#unlessPipelined(result) : result) as Promise<QueryResult<Row>>;
  }

  streamQuery(): never {
    throw new Error('A stream would hold a connection for as long as its reader likes. Read in pages.');
  }

  async begin(kind: 'write' | 'snapshot', isPipelined = false): Promise<void> {
    this.#transaction = isPipelined ? { unanswered: [] } : {};
    for (const statement of this.#dialect.begin(kind, this.workload))
      await this.#unlessPipelined(this.#run(statement));
  }

  async commit(): Promise<void> {
    await this.#run('commit', [], { commits: true });
    const error = this.#transaction?.error;
    // A write just ahead of the commit that was given up as too slow may have succeeded after all.
    if (error?.cause instanceof Silence)
      throw new DatabaseError(error.failure, error.message, { cause: error.cause, isOutcomeUnknown: true });
    // If that write really failed, PostgreSQL has rolled back, and gives the commit no error of its own.
    if (error) throw error;
    this.#transaction = undefined;
  }

  /** Never throws, which would hide the first error. If it fails, closing the connection does the same. */
  async rollBack(): Promise<void> {
    if (this.loss) return;
    this.#transaction = {};
    try {
      await this.#run('rollback');
      this.#transaction = undefined;
    } catch {
      // Still in a transaction, so not reusable.
    }
  }

  close(): void {
    this.#connection.close();
  }

  /** A pipelined transaction goes on at once. If the statement fails, so does the next one that is waited for. */
  async #unlessPipelined(result: Promise<QueryResult<unknown>>): Promise<QueryResult<unknown>> {
    const unanswered = this.#transaction?.unanswered;
    if (!unanswered) return result;
    if (unanswered.push(result.catch(() => {})) > MAX_UNANSWERED) await unanswered.shift();
    return { rows: [] };
  }

  async #run(
    text: string,
    parameters: readonly unknown[] = [],
    { commits = false, isFrequent = false } = {},
  ): Promise<QueryResult<unknown>> {
    // After an error MySQL may have rolled back, and would commit each further statement on its own.
    const earlier = this.#transaction?.error ?? this.loss;
    if (earlier) throw earlier;
    try {
      const result = this.#connection.run(text, parameters, isFrequent);
      return await (this.workload === 'maintenance' || this.#dialect.isEmbedded
        ? result
        : unlessSilent(result));
    } catch (cause) {
      const failure = this.#classify(cause) ?? (text === 'commit' ? 'unavailable' : undefined);
      // A database server can crash on a full disk, at any point of a commit.
      const isOutcomeUnknown =
        commits && (failure === 'unavailable' || (failure === 'full' && !this.#dialect.isEmbedded));
      const error = new DatabaseError(failure, reasonOf(cause), { cause, isOutcomeUnknown });
      // Statements that were sent behind a failed one fail too, and only the first failure names the cause.
      if (this.#transaction?.error && !isOutcomeUnknown) throw this.#transaction.error;
      if (this.#transaction) this.#transaction.error = error;
      this.lastError = error;
      throw error;
    }
  }

  #classify(cause: unknown): Failure | undefined {
    if (cause instanceof Silence || this.#connection.isBroken()) return 'unavailable';
    return cause instanceof Error ? this.#dialect.classify(cause) : undefined;
  }
}

function unlessSilent<T>(answer: Promise<T>): Promise<T> {
  return new Promise((resolve, reject) => {
    const giveUp = (): void => reject(new Silence(`no answer within ${SILENCE_LIMIT_MS / 1000} seconds`));
    // If this process was the one that stalled, the answer is waiting to be read and gets its turn first.
    const timer = setTimeout(() => setImmediate(giveUp), SILENCE_LIMIT_MS);
    answer.then(resolve, reject).finally(() => clearTimeout(timer));
  });
}
