import { execFileSync } from 'node:child_process';
import { once } from 'node:events';
import { readdirSync, readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { freePort } from '../../scripts/free-port.ts';
import { runTessera, runTesseraMeanwhile, startBuiltServer } from '../support/built-server.ts';
import { type ProxyHabits, startProxy } from '../support/faulty-proxy.ts';
import { atEnd, scratchFolder } from '../support/scratch.ts';
import { startSite } from '../support/site.ts';

function certificateFor(host: string) {
  const cwd = scratchFolder();
  const request = `req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -noenc -subj /CN=${host} -addext subjectAltName=DNS:${host} -out cert -keyout key`;
  execFileSync('openssl', request.split(' '), { cwd, stdio: 'pipe' });
  const [cert, key] = ['cert', 'key'].map((name) => readFileSync(join(cwd, name)));
  return { identity: { cert, key }, trusting: { NODE_EXTRA_CA_CERTS: join(cwd, 'cert') } };
}

const [own, foreign] = [certificateFor('localhost'), certificateFor('other.example')];
const IOS_APP = 'ABCDE12345.com.example.pay';

/** Each finding that is not ok, as one line. It leaves out the warning that every site on localhost gets. */
async function complaintsOf(env: object, ...args: string[]) {
  const { status, stdout, stderr } = await runTesseraMeanwhile(['doctor', '--json', ...args], env);
  expect(stderr).toBe('');
  const { ok, checks } = JSON.parse(stdout);
  const hasFailed = checks.some((finding) => finding.status === 'failed');
  expect([ok, status]).toEqual(hasFailed ? [false, 1] : [true, 0]);
  return checks
    .filter(({ status, message }) => status !== 'ok' && !message.startsWith('Only this machine'))
    .map(({ status, check, message, advice }) => `${status} ${check}: ${message} ${advice}`);
}

const matching = (...patterns: RegExp[]) => patterns.map((pattern) => expect.stringMatching(pattern));

interface Scene extends ProxyHabits {
  site?: object;
  env?: object;
  args?: string[];
}

const answering = (start: string, status: number, headers = {}, body = ''): Scene => ({
  intercept: ({ url }, response) => url.startsWith(start) && response.writeHead(status, headers).end(body),
});

// biome-ignore format: This is a table.
const SCENES: [name: string, scene: Scene, ...expected: RegExp[]][] = [
  ['buffers', { buffers: true }, /^failed streams: .*holds events back.*proxy_buffering off/],
  ['compresses in blocks', { compresses: 'in blocks' }, /^failed streams: .*holds events back/],
  ['never answers', { intercept: () => true, args: ['--timeout', '1'] }, /^failed address: .*within 1 s/],
  ['is sound, and compresses each event at once', { compresses: 'at once' }],
  ['drops the header', { forwardedFor: () => undefined }, /^failed headers: .*adds no X-Forwarded-For/],
  ['passes the header on', { forwardedFor: (given) => given }, /^failed headers: A caller's own/],
  ['is not trusted', { site: { trustProxy: 0 }, env: { TRUST_PROXY: 'off' } }, /^warning settings: .*TRUST_PROXY/, /^failed headers: .*Set TRUST_PROXY/],
  ['is counted twice', { site: { trustProxy: 2 } }, /^failed headers: .*Lower TRUST_PROXY/],
  ['shares its trusted address with the doctor', { site: { trustProxy: ['loopback'] }, env: { TRUST_PROXY: 'loopback' } }, /^warning headers: .*harmless/],
  ['has a wrong clock', { clockOffsetMs: 600_000 }, /^failed clock: .* seconds behind .*synchronisation/],
  ['has an unknown authority', { env: { NODE_EXTRA_CA_CERTS: undefined } }, /^failed certificate: .*NODE_EXTRA_CA_CERTS/],
  ["has another name's certificate", { identity: foreign.identity, env: foreign.trusting }, /^failed certificate: .*ORIGIN's host name/],
  ['speaks no TLS', { identity: undefined }, /^failed certificate: .*speaks TLS/],
  ['has lost the server', answering('/', 502), /^failed address: .*502.*HOST and PORT/],
  ['redirects', answering('/', 302, { location: '/login?secret=1' }), /^failed address: .*redirect to \/login\. Set ORIGIN/],
  ['serves something else', answering('/', 200, {}, '<h1>Welcome</h1>'), /^failed address: .*not as Tessera/],
  ['leads to another site', { site: { origins: ['https://other.example'] } }, /^failed address: .*another ORIGIN/],
  ['keeps /.well-known/ to itself', answering('/.well-known/', 404), /^failed well-known: .*association answers 404/, /^warning well-known: .*endpoints answers 404/],
  ['serves an old file', answering('/.well-known/apple', 200, { 'content-type': 'application/json' }, '{}'), /^warning well-known: .*differs/],
];

describe.concurrent('with --public, behind a proxy that', () => {
  test.each(SCENES)('%s', async (_name, { site, env, args = [], ...habits }, ...expected) => {
    const proxy = await startProxy({ identity: own.identity, ...habits });
    const ORIGIN = proxy.origin.replace('http:', 'https:');
    const { url, databaseUrl } = await startSite({
      origins: [ORIGIN],
      trustProxy: 1,
      iosApps: [IOS_APP],
      ...site,
    });
    proxy.upstream = url;
    const settings = {
      ORIGIN,
      DATABASE_URL: databaseUrl,
      TRUST_PROXY: '1',
      IOS_APPS: IOS_APP,
      ...own.trusting,
      ...env,
    };
    expect(await complaintsOf(settings, '--public', ...args)).toEqual(matching(...expected));
  });
});

test('a site is called only on request, and a new folder stays empty', async () => {
  let calls = 0;
  const listener = createServer((socket) => {
    calls += 1;
    socket.destroy();
  }).listen(0, '127.0.0.1');
  await once(listener, 'listening');
  atEnd(() => listener.close());
  const folder = scratchFolder();
  const env = {
    ORIGIN: `http://localhost:${listener.address().port}`,
    DATABASE_URL: `sqlite:${folder}/data/new.db`,
  };
  expect(await complaintsOf(env)).toEqual(matching(/^warning database: There is no file/));
  expect([calls, readdirSync(folder)]).toEqual([0, []]);
  expect((await complaintsOf(env, '--public')).at(-1)).toMatch(/^failed address: .*cannot be reached.*DNS/);
  expect(calls).toBe(1);
});

test('wrong settings are named, and no password is shown', async () => {
  expect(await complaintsOf({ PORT: 'eighty' })).toEqual(matching(/^failed settings: PORT must be/));
  const DATABASE_URL = `postgres://ada:sesame@127.0.0.1:${await freePort()}/site`;
  const complaints = await complaintsOf({
    DATABASE_URL,
    SESSION_SECRET: 'sesame'.repeat(3),
    SETUP_CODE: 'sesame12',
  });
  expect(complaints).toEqual(
    matching(
      /^warning settings: SESSION_SECRET/,
      /^warning settings: SETUP_CODE/,
      /^failed database: .*DATABASE_URL/,
    ),
  );
  expect(complaints.join()).not.toContain('sesame');
});

test('a changed host name and another schema are found, and the file is left as it was', async () => {
  const server = await startBuiltServer();
  await (await server.signUp('ada')).signIn();
  const healthy = server.runTessera(['doctor', '--public'], { PORT: server.port });
  expect([healthy.status, healthy.stdout]).toEqual([0, expect.stringContaining('0 faults, 1 warning.')]);
  await server.stop();
  const file = join(server.folder, 'data/tessera.db');
  function examine(env = {}) {
    const before = readFileSync(file);
    const { status, stdout } = runTessera(['doctor'], server.folder, env);
    expect(readFileSync(file).equals(before)).toBe(true);
    return `${status}\n${stdout}`;
  }
  expect(examine({ ORIGIN: 'https://pay.example.com' })).toMatch(/^1\n.*FAILED {2}database.*CONFIRM_RP_ID/s);
  server.writeDatabase('delete from migrations where version = (select max(version) from migrations)');
  expect(examine()).toMatch(/^0\n.*WARNING database.*tessera migrate/s);
  server.writeDatabase('insert into migrations values (999, 0)');
  expect(examine()).toMatch(/^1\n.*schema 999.*Upgrade Tessera/s);
});
