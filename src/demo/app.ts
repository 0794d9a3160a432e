import type { FastifyInstance } from 'fastify';
import { TokenCookie } from '../accounts/http/cookies.ts';
import { isHttps } from '../accounts/settings.ts';
import { repeatWhileServing } from '../api/chores.ts';
import { assembleSite } from '../server/app.ts';
import type { AppSettings } from '../server/options.ts';
import { answerNewcomers } from './answers.ts';
import { seedOnce } from './seed.ts';
import { seedStaffOnce } from './staff-history.ts';
import { addTour } from './tour.ts';
import { welcome } from './welcome.ts';

export const DEMO_FILE = 'data/demo.db';

const ANSWERING = { pauseMs: 1000, onFailure: 'the made-up people could not answer' };

/** The server with made-up people. Its database is always `DEMO_FILE`, whatever the settings say. */
export async function buildDemoApp(settings: AppSettings): Promise<FastifyInstance> {
  const secure = isHttps(settings);
  const { app } = await assembleSite(
    { ...settings, databaseUrl: `sqlite:./${DEMO_FILE}` },
    {
      async start(app, database) {
        await database.transaction(seedOnce);
        await seedStaffOnce(database);
        repeatWhileServing(app, ANSWERING, () => database.transaction(answerNewcomers));
      },
      extendApi: (api, database) => addTour(api, database, settings),
      welcome,
      // Cookies know no ports, so the usual names would sign people out of a real site on the same host.
      cookies: {
        client: new TokenCookie('tessera_demo_client', secure),
        session: new TokenCookie('tessera_demo_session', secure),
      },
    },
  );
  return app;
}
