// A database with a population in it, whose callers are signed in. Each build stores it with its own code.
import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { sql } from 'kysely';
import type { Database } from '../../src/database/database.ts';
import type { openDatabase } from '../../src/database/open.ts';
import { countPayments, type Kind, withEmptyDatabase } from '../site.ts';
import type { Build } from './builds.ts';
import type { Person, Population } from './population.ts';
import { type Installation, runAudit, withServer } from './programs.ts';
import { showProgress } from './progress.ts';
import type { seed } from './seed.ts';
import type { Scene } from './workloads.ts';
import { signEveryoneIn } from './writes.ts';

export interface Cast {
  build: Build;
  population: Population;
  payers: Person[];
}

export interface Stage extends Installation {
  scene: Scene;
}

export function withStage<T>(kind: Kind, cast: Cast, use: (stage: Stage) => Promise<T>): Promise<T> {
  return withEmptyDatabase(kind, async (url) => use(await setStage(kind, url, cast)));
}

async function setStage(kind: Kind, url: string, { build, population, payers }: Cast): Promise<Stage> {
  const busiest = population.crowd[0] as Person;
  const callers = new Set([...payers, ...Object.values(population.viewers).flat(), busiest]);
  const seeding = await importFrom<{ seed: typeof seed }>(build, 'bench/server/seed.ts');
  const devices = await withDatabase({ build, url }, async (database) => {
    if (kind === 'sqlite') await sql`pragma cache_size = -2000000`.execute(database.queries);
    const devices = await seeding.seed(database, population, callers);
    // What the database and the system would do by themselves within minutes, and then amid the measuring.
    if (kind === 'postgres')
      await untimedQueriesOf(database)
        .connection()
        .execute(async (queries) => {
          // These cannot run in a transaction, and only a transaction lifts the session's time limit by itself.
          for (const chore of ['set statement_timeout = 0', 'vacuum analyze', 'checkpoint'])
            await sql.raw(chore).execute(queries);
        });
    return devices;
  });
  spawnSync('sync');

  showProgress('Signing in');
  const { result: headersOf } = await withServer({ build, url }, ({ port }) => signEveryoneIn(port, devices));
  return { build, url, scene: { population, devices, payers, headersOf, answeredIds: new Set() } };
}

/** Rejects unless the database has every payment that was stored or answered, and the build's own audit passes. */
export async function auditStage(stage: Stage): ReturnType<typeof runAudit> {
  showProgress('Auditing');
  const due = stage.scene.population.payments.length + stage.scene.answeredIds.size;
  const count = await withDatabase(stage, (database) =>
    countPayments({ untimedQueries: untimedQueriesOf(database) }),
  );
  if (count !== due)
    throw new Error(`${due} payments were stored or answered, and the database has ${count}.`);
  return runAudit(stage);
}

/** Our code must not open the database of another build, since it would migrate it. */
async function withDatabase<T>(
  { build, url }: Installation,
  use: (database: Database) => Promise<T>,
): Promise<T> {
  const opening = await importFrom<{ openDatabase: typeof openDatabase }>(build, 'src/database/open.ts');
  const database = await opening.openDatabase(url);
  return use(database).finally(() => database.close());
}

function importFrom<Module>({ folder }: Build, path: string): Promise<Module> {
  return import(pathToFileURL(join(folder, path)).href);
}

/** The first release calls them `patientQueries`. */
function untimedQueriesOf(database: Database & { patientQueries?: Database['untimedQueries'] }) {
  return database.patientQueries ?? database.untimedQueries;
}
