import { execFileSync } from 'node:child_process';
import { chownSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { freePort } from '../../scripts/free-port.ts';
import { startProcess, stopProcess } from './processes.ts';
import { findPostgres } from './programs.ts';

const NOBODY = 65_534;

export default async function startPostgres(project) {
  const folder = mkdtempSync(join(tmpdir(), 'tessera-postgres-'));
  // PostgreSQL refuses to run as root.
  const user = process.getuid?.() === 0 ? { uid: NOBODY, gid: NOBODY } : {};
  if (user.uid) chownSync(folder, NOBODY, NOBODY);
  const options = { ...user, cwd: folder };
  const setup = ['-D', folder, '-U', 'tessera', '-A', 'trust', '-E', 'UTF8', '--no-locale', '--no-sync'];
  execFileSync(findPostgres('initdb'), setup, options);

  const port = await freePort();
  const args = ['-D', folder, '-h', '127.0.0.1', '-p', String(port), '-k', ''];
  const { child } = await startProcess(findPostgres(), args, 'ready to accept connections', options);
  project.provide('databaseServerUrl', `postgres://tessera@127.0.0.1:${port}/postgres`);
  return async () => {
    await stopProcess(child, 'SIGQUIT');
    rmSync(folder, { recursive: true });
  };
}
