import { spawnSync } from 'node:child_process';
import { chmodSync, chownSync, copyFileSync, mkdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { openDatabase } from '../../src/database/open.ts';
import { COMMAND } from '../support/built-server.ts';
import { failure } from '../support/operator.ts';
import { scratchFolder } from '../support/scratch.ts';

const NOBODY = 65_534;

// Only root can give files to another user. Root may open any file, so the command runs as nobody.
describe.runIf(process.getuid?.() === 0)("SQLite's files", async () => {
  const template = join(scratchFolder(), 'tessera.db');
  await (await openDatabase(`sqlite:${template}`)).close();

  /** A site that belongs to nobody, but for one path. */
  function siteWith(name: string, owner: number, mode: number) {
    const cwd = scratchFolder();
    mkdirSync(join(cwd, 'data'));
    copyFileSync(template, join(cwd, 'data/tessera.db'));
    for (const own of ['', 'data', 'data/tessera.db']) chownSync(join(cwd, own), NOBODY, NOBODY);
    const path = join(cwd, name);
    if (/-(wal|shm)$/.test(name)) writeFileSync(path, '');
    chownSync(path, owner, owner);
    chmodSync(path, mode);
    const run = (command: string, env = {}) =>
      spawnSync(process.execPath, [COMMAND, command], {
        cwd,
        env,
        uid: NOBODY,
        gid: NOBODY,
        encoding: 'utf8',
        timeout: 20_000,
      });
    return { path, run };
  }

  test.each([
    ['serve', 'data/tessera.db', 0, '600', 'read or write the file'],
    ['audit', 'data/tessera.db', 0, '600', 'read or write the file'],
    ['migrate', 'data/tessera.db', NOBODY, '444', 'write the file'],
    ['invite', 'data/tessera.db', 0, '644', 'write the file'],
    ['migrate', 'data/tessera.db-wal', 0, '644', 'write the file'],
    ['audit', 'data/tessera.db-shm', 0, '600', 'read or write the file'],
    ['audit', 'data', 0, '755', 'write the folder'],
    ['audit', 'data', 0, '700', 'enter or write the folder'],
  ])('%s names %s, of the user %i and with the mode %s', (command, name, owner, mode, denied) => {
    const { path, run } = siteWith(name, owner, Number.parseInt(mode, 8));
    expect(run(command)).toMatchObject(
      failure(`uid ${NOBODY} has no permission to ${denied} ${path} (owner uid ${owner}, mode ${mode})`),
    );
  });

  test('a file that cannot be made names the folder that is in the way', () => {
    const { path, run } = siteWith('data', 0, 0o755);
    expect(run('migrate', { DATABASE_URL: 'sqlite:data/new/site.db' })).toMatchObject(
      failure(`no permission to write the folder ${path} (`),
    );
    expect(run('migrate', { DATABASE_URL: 'sqlite:data' })).toMatchObject(failure('data is a folder'));
  });

  test('a read-only copy can be audited', () => {
    expect(siteWith('data/tessera.db', 0, 0o444).run('audit').status).toBe(0);
  });
});
