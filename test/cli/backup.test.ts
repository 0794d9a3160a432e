import { spawn, spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync, statSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { sql } from 'kysely';
import { expect, test } from 'vitest';
import { freePort } from '../../scripts/free-port.ts';
import { readVersion } from '../../src/database/migrate.ts';
import { openDatabase } from '../../src/database/open.ts';
import { SERVER_SCHEMA } from '../../src/database/schemas.ts';
import { COMMAND, runTessera, startBuiltServer } from '../support/built-server.ts';
import { ok } from '../support/caller.ts';
import { failure } from '../support/operator.ts';
import { stopProcess } from '../support/processes.ts';
import { atEnd, scratchFolder } from '../support/scratch.ts';

const server = await startBuiltServer();
const tessera = (...args) => runTessera(args, server.folder);
const [ada, bo] = [await server.signUp('ada'), await server.signUp('bo')];
await ok(ada.paySigned(bo, 5));
const file = join(server.folder, 'site.jsonl.gz');
const saved = tessera('backup', 'site.jsonl.gz');

test("a backup is for its owner's eyes, and overwrites nothing but a backup, and that only on request", () => {
  expect(saved.stdout).toMatch(
    /^Saved 2 accounts \(with any deleted\), 2 passkeys and 1 transaction in \d+ rows to site.jsonl.gz.\n$/,
  );
  expect(statSync(file).mode & 0o077).toBe(0);
  const before = statSync(file).ino;
  expect(tessera('backup', file)).toMatchObject(failure('add --replace'));
  expect(tessera('backup', 'data/tessera.db', '--replace')).toMatchObject(failure('is no backup'));
  const archive = join(scratchFolder(), 'photos.tar.gz');
  writeFileSync(archive, gzipSync('photos'));
  expect(tessera('backup', archive, '--replace')).toMatchObject(failure('is no backup'));
  expect(tessera('backup', 'nowhere/site.gz')).toMatchObject(failure('cannot be written: ENOENT'));
  expect(statSync(file).ino).toBe(before);
  expect(JSON.parse(tessera('backup', file, '--replace', '--json').stdout)).toMatchObject({
    rows: { receipts: 1 },
  });
  expect(statSync(file).ino).not.toBe(before);
  expect(readdirSync(server.folder).sort()).toEqual(['data', 'site.jsonl.gz']);
});

test('a backup that cannot be written whole leaves the earlier one, and no other file', () => {
  const folder = scratchFolder();
  const earlier = readFileSync(file);
  writeFileSync(join(folder, 'site.gz'), earlier);
  // No file may grow, as on a full disk.
  const script = 'trap "" XFSZ; ulimit -f 0; "$0" "$1" backup "$2" --replace';
  const run = spawnSync('sh', ['-c', script, process.execPath, COMMAND, join(folder, 'site.gz')], {
    cwd: server.folder,
    encoding: 'utf8',
  });
  expect(run).toMatchObject(failure('cannot be written: EFBIG'));
  expect(readdirSync(folder)).toEqual(['site.gz']);
  expect(readFileSync(join(folder, 'site.gz'))).toEqual(earlier);
});

/** A command that stays at work, with its temporary file in `folder`, until it is killed. */
async function startStuck(args: string[], folder: string, input?: Buffer) {
  const before = readdirSync(folder);
  // A backup gets no further than syncing its file, as on a disk that hangs.
  const hang = `import { open } from 'node:fs/promises';
    const file = await open(process.execPath);
    Object.getPrototypeOf(file).sync = () => new Promise(() => setInterval(() => {}, 1000));
    await file.close();`;
  const child = spawn(
    process.execPath,
    ['--import', `data:text/javascript,${encodeURIComponent(hang)}`, COMMAND, ...args],
    {
      cwd: input ? scratchFolder() : server.folder,
      env: { TMPDIR: folder },
    },
  );
  const kill = () => stopProcess(child, 'SIGKILL');
  atEnd(kill);
  // A restore waits for the end of its input.
  if (input) child.stdin.write(input);
  const added = () => readdirSync(folder).filter((name) => !before.includes(name));
  await expect.poll(added, { timeout: 30_000 }).toHaveLength(1);
  return { name: added()[0], kill };
}

test("the next backup removes a killed one's partial copy, and never that of one which still runs", async () => {
  const folder = scratchFolder();
  const running = await startStuck(['backup', join(folder, 'slow.gz')], folder);
  const killed = await startStuck(['backup', join(folder, 'killed.gz')], folder);
  await killed.kill();
  const [elsewhere, elsewhereLongAgo, released, unrelated] = [
    'tessera-backup-00000000-1-0123abcd.part',
    'tessera-backup-00000000-2-0123abcd.part',
    'tessera-backup-0123abcd.part',
    'tessera-backup-monday.part',
  ];
  for (const name of [elsewhere, elsewhereLongAgo, released, unrelated])
    writeFileSync(join(folder, name), '');
  for (const name of [running.name, elsewhereLongAgo, released, unrelated])
    utimesSync(join(folder, name), 1, 1);

  expect(tessera('backup', join(folder, 'site.gz')).stderr).toContain(`Removed ${join(folder, killed.name)}`);
  expect(readdirSync(folder).sort()).toEqual(['site.gz', running.name, elsewhere, unrelated].sort());
});

test("the next restore or backup removes a killed restore's temporary database", async () => {
  const older = readFileSync('test/compatibility/fixtures/schema-6/backup.jsonl.gz');
  const TMPDIR = scratchFolder();
  for (const [next, cwd] of [
    [['restore', file], scratchFolder()],
    [['backup', join(scratchFolder(), 'site.gz')], server.folder],
  ]) {
    const killed = await startStuck(['restore', '-'], TMPDIR, older.subarray(0, -20));
    await killed.kill();
    expect(readdirSync(TMPDIR)).toEqual([killed.name]);
    expect(runTessera(next, cwd, { TMPDIR }).status).toBe(0);
    expect(readdirSync(TMPDIR)).toEqual([]);
  }
});

test('restore makes no database of the wrong file, and keeps the one that is there', () => {
  const folder = scratchFolder();
  expect(runTessera(['restore', 'absent'], folder)).toMatchObject(failure('cannot be read: ENOENT'));
  expect(runTessera(['restore', COMMAND], folder)).toMatchObject(
    failure('not a file that "tessera backup" wrote'),
  );
  expect(readdirSync(folder)).toEqual([]);
  expect(tessera('restore', file)).toMatchObject(failure('add --replace to erase it'));
});

test('a site can be piped from one database into another', () => {
  const script = '"$0" "$1" backup - | DATABASE_URL=sqlite:copy/site.db "$0" "$1" restore -';
  const run = spawnSync('sh', ['-c', script, process.execPath, COMMAND], {
    cwd: server.folder,
    encoding: 'utf8',
  });
  expect(run).toMatchObject({ status: 0, stdout: expect.stringContaining('Restored 2 accounts') });
  expect(runTessera(['audit'], server.folder, { DATABASE_URL: 'sqlite:copy/site.db' }).status).toBe(0);
});

test('a refusal does not migrate the site that is there, and repeats no password', async () => {
  const DATABASE_URL = `sqlite:${join(scratchFolder(), 'old.db')}`;
  const schema = { prefix: '', migrations: SERVER_SCHEMA.migrations.slice(0, 1) };
  const old = await openDatabase(DATABASE_URL, { schema });
  await sql`insert into users values (1, 'ada', 'ada', null, x'01', 1, 1, null)`.execute(old.queries);
  const run = (...args) => runTessera(args, server.folder, { DATABASE_URL });
  const url = `postgres://user:hunter2@127.0.0.1:${await freePort()}/old`;
  expect(run('restore', file)).toMatchObject(failure('already has users'));
  expect(run('import', url)).toMatchObject(failure('already has accounts'));
  expect(run('restore', url)).toMatchObject(failure('postgres://user:…@127.0.0.1'));
  expect(await readVersion(old.queries)).toBe(1);
  await old.close();
});

test.runIf(existsSync('/dev/full'))('output that is lost fails the command', () => {
  for (const line of ['users list', 'sweep --json']) {
    const script = `"$0" "$1" ${line} > /dev/full`;
    const run = spawnSync('sh', ['-c', script, process.execPath, COMMAND], {
      cwd: server.folder,
      encoding: 'utf8',
    });
    expect(run).toMatchObject({
      status: 1,
      stderr: expect.stringMatching(/^The output cannot be written: ENOSPC.*\n$/),
    });
  }
});
