// better-auth with its passkey plugin, as its manual sets it up, for bench/better-auth.ts.
// Given a JSON file of people, it makes its tables, stores them and ends. Otherwise it serves.
import { randomUUID } from 'node:crypto';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { passkey } from '@better-auth/passkey';
import { betterAuth } from 'better-auth';
import { getMigrations } from 'better-auth/db/migration';
import { toNodeHandler } from 'better-auth/node';
import Sqlite from 'better-sqlite3';
import pg from 'pg';

const { DATABASE_URL, ORIGIN, POOL_SIZE, PORT } = process.env;
const [peopleFile] = process.argv.slice(2);
const isSqlite = DATABASE_URL.startsWith('sqlite:');

/** As Tessera's: the same cache, and every commit synced. In WAL mode, this driver's default would sync only at checkpoints. */
function openSqlite() {
  const file = new Sqlite(DATABASE_URL.slice('sqlite:'.length));
  for (const setting of ['journal_mode = WAL', 'synchronous = FULL', 'fullfsync = ON', 'cache_size = -16000'])
    file.pragma(setting);
  return file;
}

const database = isSqlite
  ? openSqlite()
  : new pg.Pool({ connectionString: DATABASE_URL, max: Number(POOL_SIZE) });
const options = {
  baseURL: ORIGIN,
  secret: randomUUID(),
  database,
  telemetry: { enabled: false },
  rateLimit: { enabled: false },
  plugins: [passkey({ rpID: new URL(ORIGIN).hostname, origin: ORIGIN })],
};

/** Its own migration indexes every column that a sign-in looks up by. */
async function store(people) {
  await (await getMigrations(options)).runMigrations();
  const { adapter } = await betterAuth(options).$context;
  const now = new Date();
  const times = { createdAt: now, updatedAt: now };
  const expiresAt = new Date(now.getTime() + 24 * 60 * 60 * 1000);
  await adapter.transaction(async ({ create }) => {
    for (const { name, email, credential } of people) {
      const { id: userId } = await create({
        model: 'user',
        data: { name, email, emailVerified: true, ...times },
      });
      await create({ model: 'passkey', data: { ...credential, userId, createdAt: now } });
      await create({ model: 'session', data: { userId, token: randomUUID(), expiresAt, ...times } });
    }
  });
  if (isSqlite) return database.close();
  for (const chore of ['vacuum analyze', 'checkpoint']) await database.query(chore);
  await database.end();
}

if (peopleFile) await store(JSON.parse(readFileSync(peopleFile, 'utf8')));
else
  createServer(toNodeHandler(betterAuth(options))).listen(Number(PORT), '127.0.0.1', () =>
    console.log('better-auth is running.'),
  );
