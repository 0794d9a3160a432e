import { once } from 'node:events';
import { writeFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { join } from 'node:path';
import { inspect } from 'node:util';
import { expect, test } from 'vitest';
import { freePort } from '../../scripts/free-port.ts';
import { openMongoStore } from '../../src/accounts/mongodb/index.ts';
import { readDatabaseUrl } from '../../src/cli/settings/config.ts';
import { readEnvFile } from '../../src/cli/settings/env-file.ts';
import { splitTls } from '../../src/database/dialects/tls.ts';
import { explainOpenFailure, openDatabase } from '../../src/database/open.ts';
import { isCutInPassword } from '../../src/database/url.ts';
import { readOldSite } from '../../src/import/source.ts';
import { atEnd, scratchFolder } from '../support/scratch.ts';

const BASE = 'postgres://user:p%40ss@db.example/tessera';
const PEM = '-----BEGIN CERTIFICATE-----\n';
const folder = scratchFolder();
const fileWith = (name, content) => {
  writeFileSync(join(folder, name), content);
  return join(folder, name);
};
const CA = `sslrootcert=${fileWith('ca.pem', PEM)}`;

test.each([
  ['', undefined],
  ['sslmode=', undefined],
  ['sslnegotiation=postgres', undefined],
  ['uselibpqcompat=true&sslcompression=0', undefined],
  ['requireSSL=true', 'host'],
  ['uselibpqcompat=true&sslmode=require&sslrootcert=system', 'host'],
  ['ssl=0', false],
  ['useSSL=false', false],
  ['sslMode=DISABLED', false],
  ['sslaccept=strict', 'host'],
  ['tls=true', 'host'],
  ['sslnegotiation=direct', 'host'],
  ['sslmode=require&sslcompression=0', 'host'],
  ['sslmode=verify-ca', 'host'],
  [`sslmode=verify-ca&${CA}`, 'issuer'],
  ['ssl=no-verify', 'nothing'],
  ['uselibpqcompat=true&sslmode=require', 'nothing'],
  [`uselibpqcompat=true&sslmode=require&${CA}`, 'issuer'],
])('what is verified, case %#', (options, verifies) => {
  const { url, tls } = splitTls(`${BASE}?${options}`);
  expect({ options, url, verifies: tls?.verifies ?? tls }).toEqual({ options, url: BASE, verifies });
});

test.each([
  ['UTF-8 with a mark', `\ufeff${PEM}`],
  ['UTF-16LE', Buffer.from(`\ufeff${PEM.replace('\n', '\r\n')}`, 'utf16le')],
  ['UTF-16BE', Buffer.from(`\ufeff${PEM}`, 'utf16le').swap16()],
  ['lines that end in CR', PEM.replace('\n', '\r')],
])('a PEM file in %s is read', (_name, content) => {
  expect(splitTls(`${BASE}?sslrootcert=${fileWith('saved.pem', content)}`).tls.options.ca).toBe(PEM);
});

test('other options reach the driver as they were written', () => {
  const others = 'host=%2Fvar%2Frun&options=-c%20search_path%3Da+b';
  expect(splitTls(`postgres://user@/tessera?sslmode=disable&${others}`).url).toBe(
    `postgres://user@/tessera?${others}`,
  );
});

test.each([
  ['sslmode=on', 'sslmode must be verify-full, verify-ca, no-verify or disable, not "on"'],
  ['sslmod=require', 'the unknown option "sslmod"'],
  ['sslrootcert=absent.pem', /sslrootcert names cannot be used: ENOENT.*absent\.pem/],
  [`ssl-ca=${fileWith('ca.der', Buffer.of(0x30, 0x82))}`, 'it is not PEM'],
  ['ssl={ca', 'not valid JSON'],
])('a bad option is named, case %#', (options, message) => {
  expect(() => splitTls(`mysql://db.example/tessera?${options}`)).toThrow(message);
});

test.each(['postgres', 'mysql'])(
  '%s: a password that breaks the URL is explained, and not repeated',
  async (scheme) => {
    const { message } = await openDatabase(`${scheme}://user:hunter#2@127.0.0.1:1/x`, {
      existing: true,
    }).catch((error) => error);
    expect(message).toMatch(/its URL is not valid; in a password, write #/);
    expect(message).not.toContain('hunter');
  },
);

// Whichever part of these URLs is taken for the host, it is this server.
let connections = 0;
const listener = createServer((socket) => {
  connections++;
  socket.destroy();
});
await once(listener.listen(0, '127.0.0.1'), 'listening');
atEnd(() => listener.close());
const HOST = `127.0.0.1:${listener.address().port}`;

const OPENERS = {
  postgres: (rest) => openDatabase(`postgres://${rest}`),
  mysql: (rest) => openDatabase(`mysql://${rest}`),
  mongodb: (rest) => openMongoStore(`mongodb://${rest}`),
  'an import': (rest) => readOldSite(`postgresql://${rest}`, () => {}),
  'a URL that gets PGSSLMODE': (rest) =>
    openDatabase(readDatabaseUrl({ DATABASE_URL: `postgres://${rest}`, PGSSLMODE: 'disable' })),
  'a URL without quotes in .env': (rest) =>
    openDatabase(readEnvFile(fileWith('.env', `DATABASE_URL=postgres://${rest} # ours`)).DATABASE_URL),
};

async function expectRefusal(opening: Promise<unknown>) {
  const before = connections;
  const error = await opening.catch((thrown) => thrown);
  expect(error.message).toContain('in a password, write # / ? % and @ as %23 %2F %3F %25 and %40');
  expect(inspect(error, { depth: 9 })).not.toContain('sesame');
  expect(connections).toBe(before);
}

test.each(Object.keys(OPENERS))('%s: no part of a password is taken for the host', async (kind) => {
  for (const password of [
    ...['#', '/', '?', '?ssl_sesame&a=', '/a?b=c#', '#a@'].map((marks) => `sesame@${HOST}${marks}sesame`),
    ...['#', '/', '?', '%ff'].map((mark) => `sesame${mark}sesame`),
  ])
    for (const end of ['/tessera', '', '/tessera?appName=a'])
      await expectRefusal(OPENERS[kind](`user:${password}@${HOST}${end}`));
});

test('what only some drivers can read is refused for the others', async () => {
  await expectRefusal(OPENERS.mysql(`user:100%sesame@${HOST}/tessera`));
  for (const password of ['100%sesame', 'a:sesame', '[sesame]', `sesame@${HOST}`])
    await expectRefusal(OPENERS.mongodb(`user:${password}@${HOST}/tessera`));
});

test.each([
  'user:p@ss@HOST/tessera',
  'ada@example.com:p@ss:word@HOST/tessera',
  'user:100%sure@HOST/tessera',
  'user:p%40ss%23@HOST/tessera#note',
  'user:pass@HOST/ada@example.com',
  'user:pass@HOST/tessera#ada@work',
  'user:pass@HOST?application_name=ada@work/1',
  'HOST/tessera?user=ada@example.com&password=p@ss/word',
])('postgres://%s still leads to its host', async (rest) => {
  const before = connections;
  await expect(OPENERS.postgres(rest.replace('HOST', HOST))).rejects.toThrow(/terminated|ECONNRESET/);
  expect(connections).toBeGreaterThan(before);
});

test.each([
  'postgres://user:pass@/tessera?host=/run/db@1/socket',
  'postgres://user:pass@[::1]:5432/tessera?sslrootcert=/home/ada@corp/ca.pem',
  'mysql://user:pass@localhost/tessera?socketPath=/run/mysql@1/socket&ssl-ca=/home/ada@corp/ca.pem',
  'mongodb://user:pass@one.example:27017,two.example:27017/app?tlsCAFile=/home/ada@corp/ca.pem',
  'sqlite://C:/ada@corp/tessera.db',
])('an @ in a path of %s is no password', (url) => {
  expect(isCutInPassword(url)).toBe(false);
});

test('a host that may be part of the password is not named', async () => {
  const port = await freePort();
  const { message } = await OPENERS.postgres(`user:a@127.0.0.1:${port}/b@localhost`).catch((error) => error);
  expect(message).toMatch(/cannot be reached, or its URL is not valid; in a password/);
  expect(message).not.toContain(port);
});

test('a refused password that has a % comes with advice, since %41 is read as A', () => {
  const refusal = new Error('password authentication failed for user "ada"');
  expect(explainOpenFailure(refusal, 'postgres://ada:100%41@db/tessera')).toContain('write that as %25');
  expect(explainOpenFailure(refusal, 'postgres://ada:wrong@db/tessera')).toBe(refusal.message);
});
