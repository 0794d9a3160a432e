import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { findMostThatHold } from '../../bench/day/search.ts';
import { median, takeTurns } from '../../bench/server/turns.ts';
import { scratchFolder } from '../support/scratch.ts';

const bench = (...args) =>
  spawnSync(process.execPath, ['--import', 'tsx', 'bench/main.ts', ...args], { encoding: 'utf8' });

test('the benchmark gets right answers from the built server, audits it, and writes its figures', () => {
  const json = `${scratchFolder()}/figures.json`;
  const rows = [
    'feed',
    'feed-dated',
    'feed-stranger',
    'search',
    'search-names',
    'payments',
    'sign-ins',
    'payments-limited',
  ];
  const { status, stdout, stderr } = bench(
    '--scale=0.2',
    '--seconds=0.3',
    '--database=sqlite',
    `--only=${rows},downloads`,
    `--json=${json}`,
  );
  expect(status, stderr).toBe(0);
  expect(stdout).toContain('The books are right.');
  const [run] = JSON.parse(readFileSync(json, 'utf8')).runs;
  expect(run).toMatchObject({
    people: 2000,
    payments: 20_000,
    peakMegabytes: expect.any(Number),
    rows: rows.map((name) => ({ name })),
    downloads: [{ path: '/me/export' }, { path: '/me/statement' }],
  });
  expect(run).not.toHaveProperty('readyMs');
  expect(run.rows.at(-1).shareOfPlain).toBeGreaterThan(0);
}, 180_000);

test('the benchmark times a bystander beside heavy callers', () => {
  const json = `${scratchFolder()}/figures.json`;
  const { status, stdout, stderr } = bench(
    '--scale=0.2',
    '--seconds=0.1',
    '--database=sqlite',
    '--only=bystander',
    `--json=${json}`,
  );
  expect(status, stderr).toBe(0);
  expect(stdout).toMatch(/statements at once .*\dx .*hidden payments .*\dx /s);
  const timing = { medianMs: expect.any(Number) };
  expect(JSON.parse(readFileSync(json, 'utf8'))).toMatchObject({
    runs: [],
    bystander: [
      { hiddenPayments: 20_000, turns: [{ idle: timing, besideStatements: timing, besideFeeds: timing }] },
    ],
  });
}, 180_000);

test('the benchmark of a day gets right answers while streams are open, and audits the server', () => {
  const args = ['--members=2000', '--online=400', '--seconds=2', '--database=sqlite'];
  const { status, stdout, stderr } = spawnSync(
    process.execPath,
    ['--import', 'tsx', 'bench/day.ts', ...args],
    { encoding: 'utf8' },
  );
  expect(status, stderr).toBe(0);
  expect(stdout).toMatch(/^400 people: .*The books are right/ms);
}, 180_000);

test.each([
  [0, 0],
  [300, 300],
  [3300, 3250],
  [20_000, 9000],
])('if a server can hold %i of 9,000 people, the search finds %i', async (limit, found) => {
  expect(await findMostThatHold(9000, async (count) => count <= limit)).toBe(found);
});

test('two sides of the benchmark take turns at going first, and the median of their turns counts', async () => {
  let calls = 0;
  expect(await takeTurns(['ours', 'theirs'], 3, async () => ++calls)).toEqual([
    [1, 4, 5],
    [2, 3, 6],
  ]);
  expect([median([10, 1, 2]), median([10, 1, 2, 4])]).toEqual([2, 3]);
});

test.each([
  ['--scale=ten', '--scale must be a number'],
  ['--payments=5', '--payments must be a number from 20000'],
  ['--only=payment', '--only takes feed,'],
  ['--database=oracle', '--database takes sqlite'],
  ['--against=no-such-commit', 'git finds no "no-such-commit"'],
  ['--against=', 'git finds no ""'],
  ['--against=--all', 'git finds no "--all"'],
  ['--turns=0', '--turns must be a number from 1'],
  ['--turns=1.5', '--turns must be a whole number'],
])('the benchmark refuses %s', (flag, message) => {
  expect(bench(flag)).toMatchObject({ status: 2, stderr: expect.stringContaining(message) });
});

test("the built command has the checkpoint thread beside it, and its packages' licences", () => {
  expect(existsSync('dist/cli/sqlite-checkpoint-thread.js')).toBe(true);
  expect(existsSync('dist/cli/sqlite-reader-thread.js')).toBe(true);
  expect(readFileSync('dist/cli/THIRD-PARTY-LICENSES.txt', 'utf8')).toMatch(/^kysely.*MIT.*typebox.*MIT/s);
});
