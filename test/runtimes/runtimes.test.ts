// The cases that Node runs in test/webauthn and test/vectors, on every other runtime.
import { execFile } from 'node:child_process';
import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { json } from 'node:stream/consumers';
import { promisify } from 'node:util';
import { buildSync } from 'esbuild';
import { expect, test } from 'vitest';
import { signMetadataBlob } from '../../src/testing/index.ts';
import { CASES, matcherOf } from '../cases/index.ts';
import { gives, refused, root } from '../cases/make.ts';
import { SETTINGS } from '../support/ceremonies.ts';
import { startFileServer } from '../support/file-server.ts';
import { findChromium, findPeer } from '../support/programs.ts';
import { scratchFolder } from '../support/scratch.ts';
import { vectorCases } from '../support/vectors.ts';

const TIMEOUT_MS = 180_000;
const here = (file) => join(import.meta.dirname, file);
const folder = scratchFolder();
const { files, url } = await startFileServer({ '/blob': signMetadataBlob(root, { no: 3, entries: [] }) });
const refresh = (path, outcome) => ({
  name: `a refresh from ${path}`,
  step: 'refresh',
  settings: { servers: [url + path], roots: [root.pem] },
  outcome,
});
const cases = [
  ...Object.values(CASES).flat(),
  ...(process.env.WEBAUTHN_VECTORS ? vectorCases() : []),
  refresh('/blob', gives({ serial: 3 })),
  refresh('/down', refused('download_failed', '503')),
  {
    name: 'options',
    step: 'options',
    settings: SETTINGS,
    input: { user: { name: 'ada' } },
    outcome: gives({ challenge: expect.stringMatching(/^[\w-]{43}$/) }),
  },
];
files['/cases'] = JSON.stringify(cases);

// With this environment they neither look for updates nor report crashes.
const env = { HOME: folder, DENO_NO_UPDATE_CHECK: '1', DO_NOT_TRACK: '1', PATH: process.env.PATH };
const run = (program, ...args) =>
  promisify(execFile)(findPeer('runtimes', `.bin/${program}`), args, { env, timeout: TIMEOUT_MS });

// For the browser platform, an import of any module of Node's is an error.
const bundle = (file) =>
  buildSync({ entryPoints: [here(file)], bundle: true, format: 'esm', platform: 'browser', write: false })
    .outputFiles[0].text;

function runWorker(compatibilityDate) {
  writeFileSync(join(folder, 'worker.js'), bundle('worker.js'));
  writeFileSync(
    join(folder, 'config.capnp'),
    `using Workerd = import "/workerd/workerd.capnp";
    const config :Workerd.Config = (services = [
      (name = "internet", network = (allow = ["local"])),
      (name = "main", worker = (
        modules = [(name = "worker.js", esModule = embed "worker.js")],
        bindings = [(name = "SERVER", text = "${url}")],
        compatibilityDate = "${compatibilityDate}"))]);`,
  );
  return run('workerd', 'test', join(folder, 'config.capnp'));
}

async function runPage() {
  const script = bundle('run-all.js');
  files['/'] = '<!doctype html>';
  files['/run-all.js'] = (response) =>
    response.writeHead(200, { 'content-type': 'text/javascript' }).end(script);
  const { page } = await (await import('../support/browser.ts')).openPhone(url);
  await page.goto('/');
  await page.evaluate(`import('/run-all.js').then(({ runAll }) => runAll(''))`);
}

test.each([
  ['Node 24', { userAgent: 'Node.js/24' }, () => run('node', here('main.js'), url)],
  [
    'Deno',
    { userAgent: expect.stringMatching(/^Deno/) },
    () => run('deno', 'run', '--no-lock', '--allow-net=127.0.0.1', here('main.js'), url),
  ],
  [
    'Bun',
    { userAgent: expect.stringMatching(/^Bun/) },
    () => run('bun', '--no-install', here('main.js'), url),
  ],
  [
    "workerd without Node's modules",
    { userAgent: 'Cloudflare-Workers', hasNodeCrypto: false },
    () => runWorker('2025-01-01'),
  ],
  [
    "workerd with Node's modules",
    { userAgent: 'Cloudflare-Workers', hasNodeCrypto: true },
    () => runWorker('2026-12-01'),
  ],
  ...(findChromium() ? [['Chromium', { userAgent: expect.stringMatching(/Chrome/) }, runPage]] : []),
])(
  '%s gives every answer that is expected',
  async (_name, runtime, start) => {
    let report = {};
    files['/report'] = async (response, request) => {
      report = await json(request);
      response.end();
    };
    await start();
    const { answers, ...ran } = report;
    expect(ran).toMatchObject(runtime);
    for (const [at, given] of cases.entries()) {
      const detail = answers[at].message ?? answers[at].crash ?? '';
      expect.soft(answers[at], `${given.name} ${detail}`).toMatchObject(matcherOf(given));
    }
  },
  TIMEOUT_MS,
);
