import { openSync } from 'node:fs';
import { Worker } from 'node:worker_threads';
import type { SqliteFile, SqliteSource, SqliteStatement } from './sqlite-drivers/driver.ts';

export const LOG_BYTES_PER_CHECKPOINT = 96 * 1024 * 1024;
// If the thread falls behind, SQLite's own checkpoint makes the writer wait.
const MAX_LOG_BYTES = 256 * 1024 * 1024;

const THREAD = new URL('./sqlite-checkpoint-thread.js', import.meta.url);

/**
 * SQLite would copy its log into the file every 4 MB, within a commit, and that takes longer than the commits do.
 * Here a thread copies most of a longer log, and the writer only the rest. A commit is as durable either way.
 */
export class Checkpoints {
  readonly #file: SqliteFile;
  readonly #source: SqliteSource;
  readonly #readLog: SqliteStatement;
  readonly #framesPerCheckpoint: number;
  /** Above 0 while a long read, such as an audit, keeps the log from starting anew. */
  #framesAtLastTry = 0;
  #copying: Promise<unknown> | undefined;
  #isCopied = false;
  #descriptor: number | undefined;

  constructor(file: SqliteFile, source: SqliteSource) {
    const pageBytes = Number(file.prepare('pragma page_size').get().page_size);
    file.exec(`pragma wal_autocheckpoint = ${MAX_LOG_BYTES / pageBytes}`);
    this.#file = file;
    this.#source = source;
    this.#readLog = file.prepare('pragma wal_checkpoint(noop)');
    this.#framesPerCheckpoint = LOG_BYTES_PER_CHECKPOINT / pageBytes;
  }

  /** Never throws, since the commit stands. What fails is tried again once the log has grown further. */
  afterCommit(): void {
    try {
      const frames = Number(this.#readLog.get().log);
      if (frames < this.#framesAtLastTry) this.#framesAtLastTry = 0;
      if (this.#isCopied) {
        this.#isCopied = false;
        this.#framesAtLastTry = frames;
        this.#file.exec('pragma wal_checkpoint(passive)');
      } else if (frames >= this.#framesAtLastTry + this.#framesPerCheckpoint) this.#copying ??= this.#copy();
    } catch {}
  }

  async idle(): Promise<void> {
    await this.#copying;
  }

  /** However the thread ends, the writer's checkpoint does what is left. */
  async #copy(): Promise<void> {
    await new Promise((ended) => {
      // Never closed: on POSIX, that would drop every lock that this process has on the file.
      this.#descriptor ??= openSync(this.#source.path, 'r+');
      const workerData = { source: this.#source, descriptor: this.#descriptor };
      new Worker(THREAD, { workerData, execArgv: [] }).on('error', () => {}).on('exit', ended);
    }).catch(() => {});
    this.#copying = undefined;
    this.#isCopied = true;
  }
}
