import { randomUUID } from 'node:crypto';
import type { Actor } from '../../actors/actor.ts';
import { repeat } from '../../api/chores.ts';
import type { Log } from '../../base/log.ts';
import { nowSeconds } from '../../base/time.ts';
import type { Database } from '../../database/database.ts';
import type { Queries } from '../../database/dialect.ts';
import { auditBooks } from '../../payments/audit/audit-books.ts';
import { changeAsStaff } from '../staff-change.ts';
import { type AuditRun, finishRun, readAudit, saveNewRun, updateRun } from './audit-records.ts';
import type { Audit, AuditResult } from './schemas.ts';

const SIGNS_OF_LIFE = { pauseMs: 10_000, onFailure: 'could not record that the audit is still running' };

/** Keeps only the claims and the counts, since a fault can name a private payment's parties and amount. */
async function summarise(queries: Queries, date: number): Promise<AuditResult> {
  const failures: AuditResult['failures'] = [];
  let checksCount = 0;
  for await (const { claim, faults } of auditBooks(queries)) {
    checksCount++;
    if (faults.length > 0) failures.push({ claim, faultsCount: faults.length });
  }
  return { ok: failures.length === 0, date, checksCount, failures };
}

/** Runs the audits that organisers start on this server. A site runs one at a time. */
export class Audits {
  readonly #database: Database;
  readonly #log: Log;
  readonly #closing = new AbortController();
  #running: Promise<unknown> | undefined;

  constructor(database: Database, log: Log) {
    this.#database = database;
    this.#log = log;
  }

  /** Does not wait for the audit. If one is running, it gives that one, so a retry starts no second. */
  async start(actor: Actor): Promise<Audit> {
    const run: AuditRun = { id: randomUUID(), startedAt: nowSeconds() };
    const { audit, isNew } = await changeAsStaff(
      this.#database,
      actor,
      { permission: 'organise' },
      async ({ transaction: { queries }, log }) => {
        const isNew = (await readAudit(queries)).status !== 'running';
        if (isNew) {
          await saveNewRun(queries, { ...run, aliveAt: nowSeconds() });
          log({ action: 'audit_started' });
        }
        return { audit: await readAudit(queries), isNew };
      },
    );
    if (isNew) this.#running = Promise.all([this.#running, this.#carryOut(run)]).then(() => {});
    return audit;
  }

  /** Resolves once the interruption has been recorded. */
  async stop(): Promise<void> {
    this.#closing.abort();
    await this.#running;
  }

  /** Never rejects. */
  async #carryOut(run: AuditRun): Promise<void> {
    const database = this.#database;
    const { signal } = this.#closing;
    const record = (state: AuditRun) => database.retrying(() => updateRun(database.queries, state));
    const stopSigns = repeat(this.#log, SIGNS_OF_LIFE, () => record({ ...run, aliveAt: nowSeconds() }));
    try {
      const result = await database
        .snapshotApart((queries) => summarise(queries, run.startedAt), signal)
        .finally(stopSigns);
      if (!result.ok) this.#log.error({ failures: result.failures }, 'the audit failed; run "tessera audit"');
      await database.transaction(({ queries }) => finishRun(queries, run, result));
    } catch (error) {
      if (!signal.aborted) this.#log.error({ err: error }, 'could not finish the audit');
      // If this fails too, the run's silence soon says the same.
      await record(run).catch(() => {});
    }
  }
}
