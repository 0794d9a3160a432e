// The console's audit, as every server sees it: one row of `settings` for an unfinished run, and one for the last result.
import { nowSeconds } from '../../base/time.ts';
import type { Queries } from '../../database/dialect.ts';
import type { Audit, AuditResult } from './schemas.ts';

const [RUN, RESULT] = ['audit_run', 'audit_result'];

/** A run whose server has given no sign of life for this long counts as interrupted. */
const SILENCE_LIMIT_SECONDS = 60;

export interface AuditRun {
  id: string;
  startedAt: number;
  /** Absent once its server has given it up. */
  aliveAt?: number;
}

export async function readAudit(queries: Queries): Promise<Audit> {
  const rows = await queries.selectFrom('settings').selectAll().where('name', 'in', [RUN, RESULT]).execute();
  const stored = new Map(rows.map(({ name, value }) => [name, JSON.parse(value)]));
  const run: AuditRun | undefined = stored.get(RUN);
  const result: AuditResult | undefined = stored.get(RESULT);
  if (!run) return { status: 'idle', result };
  // A sign of life can lie in the future, if the clock has been put back since.
  const isAlive = Math.abs(nowSeconds() - (run.aliveAt ?? 0)) < SILENCE_LIMIT_SECONDS;
  return { status: isAlive ? 'running' : 'interrupted', dateStarted: run.startedAt, result };
}

async function replace(queries: Queries, name: string, value: object): Promise<void> {
  await queries.deleteFrom('settings').where('name', '=', name).execute();
  await queries
    .insertInto('settings')
    .values({ name, value: JSON.stringify(value) })
    .execute();
}

/** Hold the mint's lock, so that no two servers start one at once. */
export const saveNewRun = (queries: Queries, run: AuditRun): Promise<void> => replace(queries, RUN, run);

/** Like `finishRun`, it does nothing once another run has taken this one's place. */
export async function updateRun(queries: Queries, run: AuditRun): Promise<void> {
  await queries
    .updateTable('settings')
    .set({ value: JSON.stringify(run) })
    .where('name', '=', RUN)
    .where('value', 'like', `%${run.id}%`)
    .execute();
}

/** Within a transaction. */
export async function finishRun(queries: Queries, { id }: AuditRun, result: AuditResult): Promise<void> {
  const { numDeletedRows } = await queries
    .deleteFrom('settings')
    .where('name', '=', RUN)
    .where('value', 'like', `%${id}%`)
    .executeTakeFirstOrThrow();
  if (numDeletedRows > 0) await replace(queries, RESULT, result);
}
