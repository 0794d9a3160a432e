import { once } from 'node:events';
import { Worker } from 'node:worker_threads';
import type { QueryResult } from 'kysely';
import type { Connection } from '../dialect.ts';
import { withBuffer } from './sqlite-connection.ts';
import type { SqliteSource } from './sqlite-drivers/driver.ts';

const THREAD = new URL('./sqlite-reader-thread.js', import.meta.url);

export interface Question {
  text: string;
  parameters: readonly unknown[];
}

type Answer =
  { names: string[]; rows: unknown[][] } | { error: { message: string; code?: string; errcode?: number } };

/** A read-only connection in a thread of its own. SQLite's log lets it keep its snapshot while the server writes. */
export class ThreadedReader implements Connection {
  readonly opened: Promise<unknown>;
  /** Resolves once the thread has let go of the file. */
  readonly ended: Promise<unknown>;
  readonly #thread: Worker;
  /** The thread answers in the order in which it was asked. */
  readonly #waiting: { resolve(answer: Answer): void; reject(error: Error): void }[] = [];
  #loss: Error | undefined;

  constructor(source: SqliteSource) {
    this.#thread = new Worker(THREAD, { workerData: source, execArgv: [] })
      .on('message', (answer: Answer) => this.#waiting.shift()?.resolve(answer))
      .on('error', (error: Error) => this.#lose(error))
      .on('exit', () => this.#lose(new Error('its reading thread has ended')));
    this.opened = once(this.#thread, 'online');
    this.ended = new Promise((resolve) => this.#thread.once('exit', resolve));
  }

  async run(text: string, parameters: readonly unknown[] = []): Promise<QueryResult<unknown>> {
    if (this.#loss) throw this.#loss;
    const answer = await new Promise<Answer>((resolve, reject) => {
      this.#thread.postMessage({ text, parameters } satisfies Question);
      this.#waiting.push({ resolve, reject });
    });
    if ('error' in answer) throw Object.assign(new Error(answer.error.message), answer.error);
    const { names, rows } = answer;
    return {
      rows: rows.map((row) => Object.fromEntries(names.map((name, place) => [name, withBuffer(row[place])]))),
    };
  }

  isBroken(): boolean {
    return this.#loss !== undefined;
  }

  /** The driver cannot interrupt a statement, so the thread finishes the one that it is running. */
  close(): void {
    this.#thread.postMessage('close');
    this.#lose(new Error('its reading thread was stopped'));
  }

  #lose(error: Error): void {
    this.#loss ??= error;
    for (const { reject } of this.#waiting.splice(0)) reject(this.#loss);
  }
}
