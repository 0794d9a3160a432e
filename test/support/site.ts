import { randomBytes } from 'node:crypto';
import { join } from 'node:path';
import mysql from 'mysql2/promise';
import pg from 'pg';
import { inject } from 'vitest';
import { audit } from '../../src/cli/audit.ts';
import { openDatabase } from '../../src/database/open.ts';
import { type AppOptions, buildApp } from '../../src/server/index.ts';
import { Caller } from './caller.ts';
import { atEnd, scratchFolder } from './scratch.ts';

export const ORIGIN = 'http://localhost:3000';

/** An empty database of the kind that this run of the suite is for. */
export async function newDatabaseUrl() {
  const serverUrl = inject('databaseServerUrl');
  if (!serverUrl) return `sqlite:${join(scratchFolder(), 'tessera.db')}`;
  const name = `test_${randomBytes(6).toString('hex')}`;
  const connection = serverUrl.startsWith('mysql:')
    ? await mysql.createConnection(serverUrl)
    : new pg.Client(serverUrl);
  await connection.connect();
  await connection.query(`create database ${name}`);
  await connection.end();
  return serverUrl.replace(/\w+$/, name);
}

/** A real server on loopback, which stops when the test file ends. */
export async function startSite(options: AppOptions = {}, extend = (_app) => {}) {
  const databaseUrl = options.databaseUrl ?? (await newDatabaseUrl());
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
  const visitor = (device = {}) => new Caller(url, { origin: options.origins?.[0] ?? ORIGIN, ...device });

  return {
    app,
    url,
    databaseUrl,
    database,
    /** A second connection, to look at what is stored. */
    queries: database.queries,
    visitor,
    signUp: (username = uniqueName(), device = {}) => visitor(device).signUp(username),
    signUpMany: (count: number) =>
      Promise.all(Array.from({ length: count }, () => visitor().signUp(uniqueName()))),
    async audit() {
      const lines: string[] = [];
      const isRight = await audit({ DATABASE_URL: databaseUrl }, (line) => lines.push(line));
      return { isRight, report: lines.join('\n') };
    },
  };
}

export function uniqueName() {
  return `u${randomBytes(5).toString('hex')}`;
}
