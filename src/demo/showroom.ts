// The console that visitors look at belongs to a second site, which lives in memory and has only the made-up people.
// So no console route, present or future, can show one visitor anything of another.
import type { FastifyInstance } from 'fastify';
import { sql } from 'kysely';
import { nowSeconds } from '../base/time.ts';
import type { Queries } from '../database/dialect.ts';
import { assembleSite } from '../server/app.ts';
import type { AppSettings } from '../server/options.ts';
import { findCast, ORGANISER } from './cast.ts';
import { seedOnce } from './seed.ts';
import { actingAsStaff, seedStaffOnce } from './staff-history.ts';

// Here their balances are seen, and they need pay no visitor.
const STARTING_HUNDREDTHS = 50_000;

/** It never listens. Whatever is injected into it is asked by its organiser. */
export async function openShowroom(settings: AppSettings): Promise<FastifyInstance> {
  let userId = 0;
  let queries: Queries | undefined;
  const { app } = await assembleSite(
    {
      ...settings,
      databaseUrl: 'sqlite::memory:',
      logLevel: 'error',
      rateLimit: false,
      backupDownload: false,
    },
    {
      async start(_app, database) {
        await database.transaction((transaction) => seedOnce(transaction, STARTING_HUNDREDTHS));
        await seedStaffOnce(database);
        userId = Number((await findCast(database.queries)).get(ORGANISER));
        queries = database.queries;
      },
      extendApi(api) {
        api.addHook('onRequest', async (request) => {
          request.signIn = { id: 0, userId, verifiedAt: nowSeconds() };
          // There is no cookie by which to identify them again.
          request.identifiedAtMs = Number.POSITIVE_INFINITY;
          request.staffActor = actingAsStaff(userId, 'organiser');
        });
      },
    },
  );
  await app.inject({ method: 'POST', url: '/admin/audit' });
  // A visitor's download must not be logged as the organiser's, for all other visitors to see.
  const closeLog = sql`create trigger closed_log before insert on staff_log begin select raise(ignore); end`;
  await closeLog.execute(queries as Queries);
  return app;
}
