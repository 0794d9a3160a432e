import { readdirSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { runTessera, startBuiltServer } from '../support/built-server.ts';
import { ok } from '../support/caller.ts';
import { failure } from '../support/operator.ts';
import { scratchFolder } from '../support/scratch.ts';
import { visitorsOf } from '../support/site.ts';
import { createStudy, joinAndSignUp } from '../support/studies.ts';
import { exportedFiles, filesOf } from '../support/study-data.ts';

const folder = scratchFolder();
const tessera = (...args) => runTessera(args, folder);
const server = await startBuiltServer({}, folder);
const organiser = await server.signUp('ada');
tessera('users', 'role', 'ada', 'organiser');
const study = await createStudy(organiser, { name: 'Pilot', tasks: [{ goal: 'pay' }] });
await joinAndSignUp(visitorsOf(server.url, server.url), study);

test('lists the studies', () => {
  expect(tessera('study', 'list').stdout).toMatch(/^ +ID +JOINED +STATUS +NAME\n +1 +1 +open +Pilot\n$/);
});

test("saves the console's zip to a private file, never over another, and logs that", async () => {
  expect(tessera('study', 'export', '1').stdout).toBe('Saved study 1 to study-1.zip.\n');
  expect(tessera('study', 'export', '1')).toMatchObject(failure('"study-1.zip" exists.'));
  const { entries } = await ok(organiser.get('/admin/log'));
  expect(entries.filter(({ action }) => action === 'study_exported')).toMatchObject([
    { studyID: 1, commandLine: true },
  ]);

  const path = join(folder, 'study-1.zip');
  expect(statSync(path).mode & 0o777).toBe(0o600);
  const undated = (files) => JSON.stringify(files).replace(/(Tessera at |created\\": \\")[\d\-T:.]+Z/g, '');
  expect(undated(filesOf(readFileSync(path)))).toBe(undated(await exportedFiles(organiser, study)));
});

test('prints one table', async () => {
  const { text } = await organiser.get('/admin/studies/1/export/tasks');
  expect(tessera('study', 'export', '1', '-', '--table', 'tasks').stdout).toBe(text);
});

test.each([
  ['study', 'write list or export', 2],
  ['study export pilot', '"tessera study list" shows the ids', 2],
  ['study export 1 --table users', '--table must be one of participants', 2],
  ['study export 1 - --json', 'leave out --json', 2],
  ['study export 2', 'There is no such study.', 1],
  ['study export 1 nowhere/pilot.zip', 'The export cannot be written', 1],
])('"%s" is refused, and leaves no file', (line, complaint, status) => {
  const before = readdirSync(folder);
  const { stdout, stderr, ...ended } = tessera(...line.split(' '));
  expect([ended.status, stdout + stderr]).toEqual([status, expect.stringContaining(complaint)]);
  expect(readdirSync(folder)).toEqual(before);
});
