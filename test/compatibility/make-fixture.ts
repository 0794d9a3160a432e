// node --import tsx test/compatibility/make-fixture.ts [a built checkout; default: this one]
import { execFileSync } from 'node:child_process';
import { existsSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { gzipSync } from 'node:zlib';
import { freePort } from '../../scripts/free-port.ts';
import { BACKUP_FILE, FIXTURES_FOLDER } from '../support/fixture-sites.ts';
import { startProcess, stopProcess } from '../support/processes.ts';
import { cleanUp, scratchFolder } from '../support/scratch.ts';
import { ORIGIN } from '../support/site.ts';
import { runOnSqliteFile } from '../support/sqlite-file.ts';
import { playStory, SETUP_CODE } from './fixture-story.ts';

const commandOf = (checkout: string) => resolve(checkout, 'dist/cli/main.js');

async function fillDatabase(checkout: string, path: string) {
  const PORT = await freePort();
  const command = [commandOf(checkout), 'serve'];
  const { child } = await startProcess(process.execPath, command, 'Tessera is running', {
    cwd: scratchFolder(),
    env: {
      PORT,
      ORIGIN,
      SETUP_CODE,
      HOST: '127.0.0.1',
      OUTBOUND_ALLOW: `127.0.0.1:${PORT}`,
      DATABASE_URL: `sqlite:${path}`,
    },
  });
  return playStory(`http://127.0.0.1:${PORT}`, ORIGIN).finally(() => stopProcess(child));
}

/** Closing it also moves whatever is left in its log into the file. */
function schemaOf(path: string) {
  return runOnSqliteFile(path, 'select max(version) from migrations')[0];
}

try {
  const path = join(scratchFolder(), 'tessera.db');
  const checkout = process.argv[2] ?? '.';
  const site = await fillDatabase(checkout, path);
  const schema = schemaOf(path);
  const folder = join(FIXTURES_FOLDER, `schema-${schema}`);
  if (existsSync(folder))
    throw new Error(`${folder} exists. Remove it first, but only if it was never released.`);
  mkdirSync(folder, { recursive: true });
  writeFileSync(join(folder, 'tessera.db.gz'), gzipSync(readFileSync(path), { level: 9 }));
  writeFileSync(join(folder, 'site.json'), `${JSON.stringify(site)}\n`);
  // Backups came with schema 6.
  if (schema >= 6) {
    const backup = [commandOf(checkout), 'backup', join(folder, BACKUP_FILE)];
    execFileSync(process.execPath, backup, { env: { DATABASE_URL: `sqlite:${path}` } });
  }
  console.log(`Made ${folder}.`);
} finally {
  await cleanUp();
}
