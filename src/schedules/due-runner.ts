// Every server runs this. They need not agree on who does what, since a job that another has done does nothing.
import { ApiError } from '../api/errors.ts';
import { nowSeconds } from '../base/time.ts';
import { failureOf } from '../database/errors.ts';
import { RowHeld } from '../payments/commands/batch.ts';
import type { Command } from '../payments/commands/command.ts';
import type { CommandQueue } from '../payments/commands/queue.ts';

export const POLL_PAUSE_MS = 3000;
/** Other payments wait for at most one page. */
const ROWS_PER_PAGE = 100;
const PAUSE_AFTER_FAILURE_MS = 60_000;

/** A command, or work that moves no money and commits by itself. Either must leave its row no longer due. */
export type Job = Command | (() => Promise<unknown>);

/** A table of things that are to happen at a time. */
export interface DueWork<Row extends { id: number }> {
  /** In the order of their times. */
  readDue(now: number, limit: number): Promise<Row[]>;
  /** Gives those that can be done together, always with the first. The others are read again afterwards. */
  takeIndependent(rows: Row[]): Row[];
  plan(row: Row): Promise<Job>;
  /** Ends a row whose job was refused. Without this, a refusal is a failure, and is tried again. */
  endRefused?(row: Row, refusal: ApiError): Promise<void>;
  isWaiting(row: Row): Promise<boolean>;
  logFailure(row: Row, error: unknown): void;
}

/** Whether an error says nothing about the row that met it. */
function isOutage(error: unknown): boolean {
  if (error instanceof ApiError) return error.status === 503;
  return !(error instanceof RowHeld) && ![undefined, 'duplicate'].includes(failureOf(error));
}

export class DueRunner<Row extends { id: number }> {
  readonly #work: DueWork<Row>;
  readonly #commands: CommandQueue;
  /** The rows that have failed, with the time from which each is tried again. */
  readonly #setAside = new Map<number, number>();
  #isFailing = false;

  constructor(work: DueWork<Row>, commands: CommandQueue) {
    this.#work = work;
    this.#commands = commands;
  }

  /** As `runDue`, but of the failures in a row it throws only the first, so that an outage does not flood the log. */
  async poll(signal: AbortSignal): Promise<void> {
    try {
      await this.runDue(signal);
      this.#isFailing = false;
    } catch (error) {
      if (this.#isFailing) return;
      this.#isFailing = true;
      throw error;
    }
  }

  /** Does all that is due, in the order of the times. */
  async runDue(signal?: AbortSignal): Promise<void> {
    for (const [id, retryAtMs] of this.#setAside)
      if (retryAtMs <= performance.now()) this.#setAside.delete(id);
    while (!signal?.aborted) {
      const rows = await this.#readPage();
      if (rows.length === 0) return;
      await this.#advance(rows);
    }
  }

  async #readPage(): Promise<Row[]> {
    const due = await this.#work.readDue(nowSeconds(), ROWS_PER_PAGE + this.#setAside.size);
    return this.#work.takeIndependent(
      due.filter(({ id }) => !this.#setAside.has(id)).slice(0, ROWS_PER_PAGE),
    );
  }

  async #advance(rows: readonly Row[]): Promise<void> {
    const failures = new Map<Row, unknown>();
    const commands = new Map<Row, Command>();
    for (const row of rows)
      try {
        const job = await this.#work.plan(row);
        if (typeof job === 'function') await job();
        else commands.set(row, job);
      } catch (error) {
        if (isOutage(error)) throw error;
        failures.set(row, error);
      }
    // They are submitted in one turn, so they share a batch and keep their order.
    await Promise.all(
      [...commands].map(([row, command]) =>
        this.#commands.submit(command).catch((error) => failures.set(row, error)),
      ),
    );
    for (const [row, error] of failures) {
      if (isOutage(error)) throw error;
      if (error instanceof RowHeld) this.#setAside.set(row.id, 0);
      else if (error instanceof ApiError && this.#work.endRefused) await this.#work.endRefused(row, error);
      // One broken row can fail its whole batch, so each is tried alone before it is blamed.
      else if (rows.length > 1) await this.#advance([row]);
      else await this.#putAside(row, error);
    }
  }

  async #putAside(row: Row, error: unknown): Promise<void> {
    // A job is refused if its owner has just deleted their account, and that is no fault.
    if (!(await this.#work.isWaiting(row))) return;
    this.#setAside.set(row.id, performance.now() + PAUSE_AFTER_FAILURE_MS);
    this.#work.logFailure(row, error);
  }
}
