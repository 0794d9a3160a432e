import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import { inject } from 'vitest';
import { SqlStore } from '../../src/accounts/store/sql-store.ts';
import { audit } from '../../src/cli/commands/audit.ts';
import { openDatabase } from '../../src/database/open.ts';
import { type AppOptions, buildApp } from '../../src/server/index.ts';
import { Caller } from './caller.ts';
import { createDatabase } from './databases/administer.ts';
import { copyTemplate } from './databases/template.ts';
import { atEnd, scratchFolder } from './scratch.ts';

export const ORIGIN = 'http://localhost:3000';

/** An empty database of the kind that this run of the suite is for. */
export async function newDatabaseUrl() {
  const serverUrl = inject('databaseServerUrl');
  if (!serverUrl) return `sqlite:${join(scratchFolder(), 'tessera.db')}`;
  return forThisFile(await createDatabase(serverUrl));
}

/** On a database server it is already migrated. SQLite migrates quickly enough. */
async function siteDatabaseUrl() {
  const template = inject('databaseTemplate');
  return template ? forThisFile(await copyTemplate(inject('databaseServerUrl'), template)) : newDatabaseUrl();
}

function forThisFile({ url, drop }): string {
  if (inject('isOwnServer')) atEnd(drop);
  return url;
}

/** A real server on loopback, which stops when the test file ends. */
export async function startSite(options: AppOptions = {}, extend = (_app) => {}) {
  const databaseUrl = options.databaseUrl ?? (await siteDatabaseUrl());
  const app = await buildApp({
    origins: [ORIGIN],
    rateLimit: false,
    logLevel: 'error',
    ...options,
    databaseUrl,
  });
  atEnd(() => app.close());
  extend(app);
  const url = await app.listen({ host: '127.0.0.1', port: 0 });
  const database = await openDatabase(databaseUrl, { existing: true });
  atEnd(() => database.close());

  return {
    app,
    url,
    databaseUrl,
    kind: /^(sqlite|postgres|mysql)/.exec(databaseUrl)[0],
    database,
    /** A second connection, to look at what is stored. */
    queries: database.queries,
    store: new SqlStore(database),
    ...visitorsOf(url, options.origins?.[0] ?? ORIGIN),
    async audit() {
      const lines: string[] = [];
      const isRight = await audit({ DATABASE_URL: databaseUrl }, (line) => lines.push(line));
      return { isRight, report: lines.join('\n') };
    },
  };
}

/** The ways to come by a caller of the server at `url`. */
export function visitorsOf(url: string, origin: string) {
  const visitor = (device = {}) => new Caller(url, { origin, ...device });
  return {
    visitor,
    /** The same passkeys, in another browser that is not signed in yet. */
    elsewhere: ({ id, username, device }: Caller) => Object.assign(visitor(), { id, username, device }),
    /** The same person, calling this server. */
    admit: ({ jar, id, device }: Caller) => Object.assign(visitor(), { jar, id, device }),
    signUp: (username = uniqueName(), device = {}) => visitor(device).signUp(username),
    signUpMany: (count: number) =>
      Promise.all(Array.from({ length: count }, () => visitor().signUp(uniqueName()))),
  };
}

export function uniqueName() {
  return `u${randomBytes(5).toString('hex')}`;
}
