import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir, userInfo } from 'node:os';
import { join } from 'node:path';
import { freePort } from '../../scripts/free-port.ts';
import { startProcess, stopProcess } from './processes.ts';
import { findMariadb } from './programs.ts';

export default async function startMariadb(project) {
  const folder = mkdtempSync(join(tmpdir(), 'tessera-mariadb-'));
  const shared = ['--no-defaults', `--datadir=${folder}`, `--user=${userInfo().username}`];
  const setup = [...shared, '--auth-root-authentication-method=normal', '--skip-test-db'];
  execFileSync(findMariadb('mariadb-install-db'), setup, { stdio: 'pipe' });

  const port = await freePort();
  const args = [
    ...shared,
    '--bind-address=127.0.0.1',
    `--port=${port}`,
    `--socket=${join(folder, 'socket')}`,
  ];
  const { child } = await startProcess(findMariadb(), args, 'ready for connections');
  project.provide('databaseServerUrl', `mysql://root@127.0.0.1:${port}/mysql`);
  return async () => {
    await stopProcess(child, 'SIGKILL');
    rmSync(folder, { recursive: true });
  };
}
