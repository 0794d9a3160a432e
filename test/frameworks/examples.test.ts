// Runs the examples as a developer would: in a project of their own, with the packed package, in Chromium.
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { freePort } from '../../scripts/free-port.ts';
import { codeBlocksIn, PAGES, USES_A_FRAMEWORK } from '../docs/pages.ts';
import { INSTALL_LIMIT_MS, PLAIN_ENV, QUICK_INSTALL_ENV, run } from '../package/npm.ts';
import { openPhone } from '../support/browser.ts';
import { startMongodb } from '../support/databases/mongodb.ts';
import { startProcess, stopProcess } from '../support/processes.ts';
import { atEnd, scratchFolder } from '../support/scratch.ts';

const read = (path: string) => readFileSync(path, 'utf8');
const project = scratchFolder();
const NEXT_ENV = { NEXT_TELEMETRY_DISABLED: '1' };
const [guideServer, guidePage, guideMongo] = codeBlocksIn(PAGES.get('docs/guides/add-passkeys.md'))
  .filter(({ language }) => language !== 'sh')
  .map(({ code }) => code);

beforeAll(async () => {
  const { dependencies: pinned } = JSON.parse(read('peers/frameworks/package.json'));
  const frameworks = Object.entries(pinned).filter(([name]) => !name.includes('better-auth'));
  const { mongodb } = JSON.parse(read('package.json')).devDependencies;
  const dependencies = { ...Object.fromEntries(frameworks), mongodb };
  cpSync('examples', project, { recursive: true });
  writeFileSync(join(project, 'package.json'), JSON.stringify({ type: 'module', dependencies }));
  const { stdout } = await run('.', ['npm', 'pack', '--silent', '--pack-destination', project]);
  await run(project, ['npm', 'install', '--ignore-scripts', `./${stdout.trim()}`], QUICK_INSTALL_ENV);
}, INSTALL_LIMIT_MS);

/** Gives an example a port and a database file of its own. */
const movedTo = (port: number, code: string) =>
  code.replaceAll('3000', String(port)).replace('accounts.db', `${port}.db`);

async function start(args: string[], readyText: string, env = {}) {
  const options = { cwd: project, env: { ...PLAIN_ENV, ...env } };
  const running = await startProcess(process.execPath, args, readyText, options);
  onTestFinished(() => stopProcess(running.child));
  return running;
}

async function startServer(code: string, nodeFlags: string[] = []) {
  const port = await freePort();
  writeFileSync(join(project, `server-${port}.mjs`), movedTo(port, code));
  return { port, ...(await start([...nodeFlags, `server-${port}.mjs`], 'Open http')) };
}

async function signUpAndIn(port: number) {
  const phone = await openPhone(`http://localhost:${port}`);
  async function enter(username: string, button: string) {
    // Until its scripts have loaded, a React page ignores what is typed.
    await phone.page.goto('/', { waitUntil: 'networkidle' });
    await phone.page.getByLabel('Username').fill(username);
    await phone.press(button);
  }
  await enter('ada', 'Sign up');
  await phone.sees('Hello, ada');
  await phone.page.context().clearCookies();
  expect((await phone.page.goto('/hello')).status()).toBe(401);
  await enter('ada', 'Sign up');
  await phone.sees('The username "ada" is taken.');
  await enter('', 'Sign in');
  await phone.sees('Hello, ada');
}

/** The guide's MongoDB lines go in place of the line that opens the store. */
const onMongo = (url: string) =>
  guideServer.replace(/^const store = .*\n/m, guideMongo.replace(/mongodb:\/\/[^']+/, url));

test('the guide shows the Express example, which has under 30 lines on either database', () => {
  expect([guideServer, guidePage]).toEqual([read('examples/express.js'), read('examples/public/index.html')]);
  expect((onMongo('') + guidePage).trimEnd().split('\n').length).toBeLessThan(30);
});

test.each(['express', 'hono', 'fastify'])('%s signs someone up and in, on SQLite', async (framework) => {
  await signUpAndIn((await startServer(read(`examples/${framework}.js`))).port);
});

test("the guide's app signs someone up and in on MongoDB, and loads nothing for SQL", async () => {
  const hooks = `export function resolve(name, context, next) {
    if (/^(kysely|pg|mysql2|@photostructure|fastify$)/.test(name)) throw new Error(name + ' was loaded');
    return next(name, context);
  }`;
  writeFileSync(join(project, 'hooks.mjs'), hooks);
  const noSql = ['--no-warnings', '--experimental-loader', './hooks.mjs'];
  await expect(startServer(guideServer, noSql)).rejects.toThrow('kysely was loaded');
  const mongodb = await startMongodb();
  atEnd(() => mongodb.remove());
  await signUpAndIn((await startServer(onMongo(mongodb.url), noSql)).port);
});

test('Next.js builds, and signs someone up and in', { timeout: INSTALL_LIMIT_MS }, async () => {
  const port = await freePort();
  writeFileSync(join(project, 'next/accounts.js'), movedTo(port, read('examples/next/accounts.js')));
  const next = 'node_modules/next/dist/bin/next';
  await run(project, ['node', next, 'build', 'next'], NEXT_ENV);
  await start([next, 'start', 'next', '--hostname', 'localhost', '--port', String(port)], 'Ready', NEXT_ENV);
  await signUpAndIn(port);
});

test("the examples, and the manual's for these frameworks, fit the frameworks' own types", async () => {
  const blocks = [...PAGES.values()].flatMap(codeBlocksIn).filter(({ code }) => USES_A_FRAMEWORK.test(code));
  expect(blocks.length).toBeGreaterThan(1);
  for (const [place, { code, language }] of blocks.entries())
    writeFileSync(join(project, `manual-${place}.${language}`), code);
  cpSync('test/docs/free-names.ts', join(project, 'manual-names.ts'));
  const compilerOptions = {
    module: 'nodenext',
    types: ['node'],
    jsx: 'react-jsx',
    strict: true,
    checkJs: true,
    skipLibCheck: true,
    noEmit: true,
  };
  const include = ['*.js', 'manual-*', 'next/app', 'next/accounts.js'];
  writeFileSync(join(project, 'types.json'), JSON.stringify({ compilerOptions, include }));
  expect((await run(project, [resolve('node_modules/.bin/tsc'), '-p', 'types.json'])).stdout).toBe('');
});
