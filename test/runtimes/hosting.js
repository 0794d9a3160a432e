// A program that has better-sqlite3 installed, and serves Tessera with `buildApp`.
import assert from 'node:assert/strict';
import { createRequire } from 'node:module';

const { buildApp } = await import(new URL('../../dist/server/index.js', import.meta.url).href);
const require = createRequire(import.meta.url);
const { DATABASE_URL, PORT } = process.env;

const origins = [`http://localhost:${PORT}`];
const app = await buildApp({ databaseUrl: DATABASE_URL, origins, logLevel: 'error' });
assert.ok(require.resolve('better-sqlite3') in require.cache, "Tessera has not loaded the program's driver.");
await app.listen({ host: 'localhost', port: Number(PORT) });
console.log('Tessera is running');
