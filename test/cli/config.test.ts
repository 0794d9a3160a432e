import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readConfig, readDatabaseUrl } from '../../src/cli/settings/config.ts';
import { readEnvFile } from '../../src/cli/settings/env-file.ts';
import { scratchFolder } from '../support/scratch.ts';

test('the defaults', () => {
  expect(readConfig({ ORIGIN: ' ' })).toEqual({
    port: 3000,
    host: '127.0.0.1',
    app: {
      databaseUrl: 'sqlite:./data/tessera.db',
      databasePoolSize: 10,
      maxStreams: 10_000,
      origins: ['http://localhost:3000'],
      rpId: 'localhost',
      userVerification: 'required',
      ceremonyTimeoutSeconds: 600,
      startingBalanceHundredths: 50_000,
      unsignedDailyLimitHundredths: null,
      currencyName: 'credits',
      currencySign: '¤',
      publicProfiles: true,
      rpName: 'Tessera',
      signUp: 'open',
      sharedDevices: false,
      sharedAccounts: true,
      shop: true,
      webhooks: 'organisers',
      defaultLanguage: 'en',
      oversight: false,
      backupDownload: false,
      creditLimitHundredths: 0,
      explicit: [],
      sessionSeconds: 2_592_000,
      eventRetentionDays: 365,
      appAttestRule: 'optional',
      trustProxy: 0,
      rateLimit: true,
      logLevel: 'info',
    },
  });
});

test('the origin follows the port, and the RP ID and host follow the origin', () => {
  expect(readConfig({ PORT: '8080' }).app.origins).toEqual(['http://localhost:8080']);
  expect(readConfig({ ORIGIN: 'https://example.com/, https://app.example.com' })).toMatchObject({
    host: undefined,
    app: { origins: ['https://example.com', 'https://app.example.com'], rpId: 'example.com' },
  });
  expect(readConfig({ ORIGIN: 'https://pay.example.com', RP_ID: 'example.com', HOST: '::1' })).toMatchObject({
    host: '::1',
    app: { rpId: 'example.com' },
  });
});

test('values that look like nothing are still values', () => {
  expect(readConfig({ STARTING_BALANCE: '0', RATE_LIMIT: 'OFF', PUBLIC_PROFILES: 'off' }).app).toMatchObject({
    startingBalanceHundredths: 0,
    rateLimit: false,
    publicProfiles: false,
  });
});

test.each([
  ['PORT', '70000'],
  ['PORT', 'http'],
  ['DATABASE_URL', 'mongodb://localhost'],
  ['DATABASE_POOL_SIZE', '0'],
  ['DATABASE_POOL_SIZE', '1001'],
  ['MAX_STREAMS', '10001'],
  ['ORIGIN', 'example.com'],
  ['ORIGIN', 'https://example.com/app'],
  ['ORIGIN', 'http://127.0.0.1:3000'],
  ['ORIGIN', 'https://one.example,https://two.example'],
  ['RP_ID', 'example.com'],
  ['USER_VERIFICATION', 'yes'],
  ['STARTING_BALANCE', '1,000'],
  ['UNSIGNED_DAILY_LIMIT', '-1'],
  ['RATE_LIMIT', 'maybe'],
  ['LOG_LEVEL', 'loud'],
  ['SIGNUP', 'invites'],
  ['EVENT_RETENTION_DAYS', '0'],
  ['TRUST_PROXY', 'nginx'],
  ['TRUST_PROXY', '10.0.0.0/33'],
  ['RELATED_ORIGINS', 'example.org'],
  ['AUTHENTICATOR_ATTACHMENT', 'usb'],
  ['RESIDENT_KEY', 'yes'],
  ['PASSKEY_HINTS', 'phone'],
  ['PASSKEY_ALGORITHMS', 'ES256'],
  ['ATTESTATION', 'full'],
  ['ATTESTATION_FORMATS', 'pakced'],
  ['ATTESTATION_ROOTS', 'vendor.pem'],
  ['ATTESTATION_ROOTS', 'pakced=package.json'],
  ['ATTESTATION_ROOTS', 'packed=package.json'],
  ['ATTESTATION_ROOTS', 'packed=absent.pem'],
  ['ALLOWED_AAGUIDS', 'yubikey'],
  ['DENIED_AAGUIDS', 'yubikey'],
  ['METADATA_SERVERS', 'yes'],
  ['METADATA_ROOTS', 'package.json'],
  ['METADATA_STATEMENTS', 'README.md'],
  ['METADATA_FILE', 'src'],
  ['REVOCATION_LISTS', 'README.md'],
  ['ANDROID_REVOCATION', 'http://example.com'],
  ['IOS_APPS', 'com.example.pay'],
  ['ANDROID_APPS', 'com.example.pay'],
  ['ANDROID_APPS', `com.example.pay=${'AB:'.repeat(19)}AB`],
  ['APP_ATTEST', 'required'],
  ['APP_ATTEST_ENVIRONMENT', 'prod'],
  ['APP_ATTEST_ROOTS', 'package.json'],
  ['ANDROID_REVOCATION', 'https://one.example,https://two.example'],
  ['METADATA_SIGNER', 'https://mds.example/'],
  ['ORIGIN', ','],
  ['RELATED_ORIGINS', 'https://*.example.org'],
  ['HOST', '127.0.0.1:3000'],
  ['RP_NAME', 'x'.repeat(201)],
  ['CURRENCY_NAME', 'two\nlines'],
  ['LOG_FORMAT', 'text'],
  ['HTTPS_REDIRECT', 'yes'],
  ['METRICS_PORT', 'on'],
  ['METRICS_PORT', '3000'],
  ['METRICS_HOST', 'http://localhost'],
])('%s=%s is refused by name', (name, value) => {
  expect(() => readConfig({ [name]: value })).toThrow(new RegExp(`^${name} (must|cannot)`));
});

test.each([
  [{ TRUST_PROXY: 'on' }, { trustProxy: 1 }],
  [{ TRUST_PROXY: '2' }, { trustProxy: 2 }],
  [{ TRUST_PROXY: 'loopback, 10.0.0.0/8, ::1' }, { trustProxy: ['loopback', '10.0.0.0/8', '::1'] }],
  [{ EVENT_RETENTION_DAYS: 'Forever' }, { eventRetentionDays: Number.POSITIVE_INFINITY }],
  [{ SIGNUP: 'invite' }, { publicProfiles: false }],
  [{ METADATA_SERVERS: 'off' }, { metadata: undefined }],
  [{ METADATA_SERVERS: 'on' }, { metadata: { servers: ['https://mds.fidoalliance.org'] } }],
  [{ ANDROID_HARDWARE_ONLY: 'on' }, { attestation: { androidHardwareOnly: true } }],
  [
    { IOS_APPS: 'ABCDE12345.com.example', APP_ATTEST: 'enrolled', APP_ATTEST_ENVIRONMENT: 'development' },
    { appAttestRule: 'enrolled', appAttest: { environment: ['development'] } },
  ],
])('%j is read as %j', (env, app) => expect(readConfig(env).app).toMatchObject(app));

test.each([
  [{ REQUIRE_TRUSTED_ATTESTATION: 'on', ATTESTATION: 'none' }, /^ATTESTATION cannot/],
  [
    { REQUIRE_TRUSTED_ATTESTATION: 'on', ATTESTATION_FORMATS: 'packed' },
    /^REQUIRE_TRUSTED_ATTESTATION cannot/,
  ],
])('%j would admit nobody, and is refused', (env, message) => expect(() => readConfig(env)).toThrow(message));

const POSTGRES = 'postgres://db.example/tessera';
const DYNO = { DYNO: 'web.1', ORIGIN: 'https://pay.example.com', DATABASE_URL: POSTGRES };

test('a dyno has defaults of its own, which the operator can overrule', () => {
  expect(readConfig({ ...DYNO, ORIGIN: 'https://localhost', TRUST_PROXY: ' ' })).toMatchObject({
    host: undefined,
    redirectsToHttps: true,
    app: {
      trustProxy: 1,
      databasePoolSize: 8,
      maxStreams: 100,
      databaseUrl: `${POSTGRES}?sslmode=no-verify`,
    },
  });
  expect(
    readConfig({ ...DYNO, TRUST_PROXY: '2', DATABASE_POOL_SIZE: '30', HTTPS_REDIRECT: 'off' }),
  ).toMatchObject({ redirectsToHttps: false, app: { trustProxy: 2, databasePoolSize: 30 } });
});

test('a dyno is told of all that it lacks at once, and other commands need no ORIGIN', () => {
  expect(() => readConfig({ DYNO: 'web.1' })).toThrow(/^ORIGIN must be set.* DATABASE_URL must be set/);
  expect(() => readDatabaseUrl({ DYNO: 'run.1' })).toThrow(/^DATABASE_URL must be set/);
});

test.each([
  [{ DATABASE_URL: POSTGRES }, POSTGRES],
  [{ DATABASE_URL: POSTGRES, PGSSLMODE: 'verify-full' }, `${POSTGRES}?sslmode=verify-full`],
  [{ ...DYNO, PGSSLMODE: 'disable' }, `${POSTGRES}?sslmode=disable`],
  [{ ...DYNO, DATABASE_URL: `${POSTGRES}?options=x#y` }, `${POSTGRES}?options=x&sslmode=no-verify#y`],
  [{ ...DYNO, DATABASE_URL: `${POSTGRES}?ssl=true` }, `${POSTGRES}?ssl=true`],
  [{ ...DYNO, DATABASE_URL: `${POSTGRES}?sslmod=verify-full` }, `${POSTGRES}?sslmod=verify-full`],
  [{ ...DYNO, DATABASE_URL: 'mysql://db.example/tessera' }, 'mysql://db.example/tessera'],
])('%j leads to %s', (env, url) => expect(readDatabaseUrl(env)).toBe(url));

test('a misspelt PGSSLMODE does not end in a connection without TLS', () => {
  expect(() => readDatabaseUrl({ DATABASE_URL: POSTGRES, PGSSLMODE: 'required' })).toThrow(/^PGSSLMODE must/);
});

const ENV_TEXT = '# Class 4b\r\nPORT = 4000\r\nexport CURRENCY_NAME="gold € coins"\r\n';
const utf16 = (text) => Buffer.from(text, 'utf16le');

function saved(bytes) {
  const path = join(scratchFolder(), '.env');
  writeFileSync(path, bytes);
  return path;
}

test.each([
  ['UTF-8', ENV_TEXT],
  ['UTF-8 with a mark', `\ufeff${ENV_TEXT}`],
  ['UTF-16LE', utf16(`\ufeff${ENV_TEXT}`)],
  ['UTF-16LE without a mark', utf16(ENV_TEXT)],
  ['UTF-16BE', utf16(`\ufeff${ENV_TEXT}`).swap16()],
])('a .env file in %s is read', (_name, bytes) => {
  expect(readEnvFile(saved(bytes))).toEqual({ PORT: '4000', CURRENCY_NAME: 'gold € coins' });
});

test('a .env file in a legacy code page is refused, not guessed at', () => {
  expect(() => readEnvFile(saved(Buffer.from('CURRENCY_SIGN=£', 'latin1')))).toThrow(
    /Save it again as UTF-8/,
  );
});

test.each([
  [String.raw`"C:\new\roots.pem"`, String.raw`C:\new\roots.pem`],
  [String.raw`"sqlite:.\records\n.db" # here`, String.raw`sqlite:.\records\n.db`],
  [String.raw`"\\nas\records\"`, '\\\\nas\\records\\'],
  [String.raw`'certs\root.pem'`, String.raw`certs\root.pem`],
  [String.raw`C:\Program Files\new`, String.raw`C:\Program Files\new`],
  ['"one\r\ntwo"', 'one\ntwo'],
  ['"a#b" # c', 'a#b'],
  ["O'Brien's", "O'Brien's"],
  ['"Gold" coins', '"Gold" coins'],
  ['', ''],
])('in .env, %s is read as %j', (written, value) => {
  expect(readEnvFile(saved(`A=${written}\r\n \r\nB="next"\r\n\x1a`))).toEqual({ A: value, B: 'next' });
});

test.each([
  ['set PORT=4000', 'must be NAME=value'],
  ['SIGNUP invite', 'must be NAME=value'],
  ['$env:PORT = 4000', 'must be NAME=value'],
  ['"PORT=4000" ', 'must be NAME=value'],
  ['RP_NAME=“Class 4b”', 'has curly quotes around RP_NAME'],
  ['SESSION_SECRET="hunter2', 'never closes the quote of SESSION_SECRET'],
])('the line %s in .env is refused by its number', (line, fault) => {
  const read = () => readEnvFile(saved(`# Settings\r\n\r\n${line}\r\nSIGNUP="invite"\r\n`));
  expect(read).toThrow(new RegExp(`^Line 3 of .*\\.env ${fault}`));
  expect(read).not.toThrow('hunter2');
});

test('a line of .env that sets nothing is passed over', () => {
  const lines = ['[site]', '; PORT=1', '// PORT=2', 'REM PORT=3', 'Our settings', 'HOST', 'PORT=4000'];
  expect(readEnvFile(saved(lines.join('\r\n')))).toEqual({ PORT: '4000' });
});

test('a UTF-8 .env file to which PowerShell has added UTF-16 is refused', () => {
  const mixed = Buffer.concat([Buffer.from('PORT=4000\r\n'), utf16('SIGNUP=invite\r\n')]);
  expect(() => readEnvFile(saved(mixed))).toThrow(/Save it again as UTF-8/);
});
