// The other suites run on the Node that started them, which in CI is the oldest that Tessera supports.
import { execFileSync, spawnSync } from 'node:child_process';
import { dirname, join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { COMMAND, runTessera, startBuiltServer } from '../support/built-server.ts';
import { copyOfFixture } from '../support/fixture-sites.ts';
import { runMainJob } from '../support/main-job.ts';
import { nativeApp } from '../support/native-app.ts';
import { findPeer } from '../support/programs.ts';
import { scratchFolder } from '../support/scratch.ts';

const HOST = resolve('test/runtimes/hosting.js');
const node = findPeer('runtimes', '.bin/node');

test('the main job, a backup, a restore and an audit work on Node 24, without a warning', async () => {
  expect(execFileSync(node, ['--version'], { encoding: 'utf8' })).toMatch(/^v24\./);
  const server = await startBuiltServer({}, scratchFolder(), [], [node, COMMAND]);
  await runMainJob(server, nativeApp(server, -7), nativeApp(server, -257));

  const backup = join(server.folder, 'site.jsonl.gz');
  const copy = { DATABASE_URL: 'sqlite:copy/tessera.db' };
  const succeeded = (text) => ({
    status: 0,
    stdout: expect.stringContaining(text),
    stderr: expect.not.stringContaining('Warning'),
  });
  expect(server.runTessera(['backup', backup])).toMatchObject(succeeded('2 passkeys and 2 transactions'));
  expect(server.runTessera(['restore', backup], copy)).toMatchObject(
    succeeded('2 passkeys and 2 transactions'),
  );
  expect(server.runTessera(['audit'], copy)).toMatchObject(succeeded('The books are right.'));

  expect(await server.stop()).toBe(0);
  expect(server.output()).not.toContain('Warning');
});

// The tests with it are here because the better-sqlite3 that needs no compiler does not run on Node 20.
function withBetterSqlite() {
  const driver = findPeer('runtimes', 'better-sqlite3');
  expect(driver, 'Run "npm run peers".').toBeDefined();
  return { NODE_PATH: dirname(driver) };
}

async function startHost(databaseUrl: string) {
  const env = { ...withBetterSqlite(), DATABASE_URL: databaseUrl };
  const server = await startBuiltServer(env, scratchFolder(), [], [node, HOST]);
  return { ...server, runTessera: (args: string[]) => runTessera(args, server.folder, env) };
}

test("the main job works on a program's own better-sqlite3", async () => {
  const server = await startHost('sqlite:data/tessera.db');
  await runMainJob(server, nativeApp(server, -7), nativeApp(server, -257));
});

test('a released database migrates on it', async () => {
  const server = await startHost(copyOfFixture('schema-6'));
  await server.signUp('newcomer');
  expect(server.runTessera(['audit']).stdout).toContain('The books are right.');
});

test("a program can open Tessera's file with its own better-sqlite3, and no commit is lost", () => {
  const { status, stdout, stderr } = spawnSync(node, [resolve('test/runtimes/sharing-a-file.js')], {
    cwd: scratchFolder(),
    env: withBetterSqlite(),
    encoding: 'utf8',
    timeout: 50_000,
  });
  expect({ status, stdout, stderr }).toEqual({ status: 0, stdout: 'Every commit is there.\n', stderr: '' });
});
