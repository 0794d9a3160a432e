import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { readConfig } from '../../src/cli/config.ts';
import { readEnvFile } from '../../src/cli/env-file.ts';
import { scratchFolder } from '../support/scratch.ts';

test('the defaults', () => {
  expect(readConfig({ ORIGIN: ' ' })).toEqual({
    port: 3000,
    host: '127.0.0.1',
    app: {
      databaseUrl: 'sqlite:./data/tessera.db',
      databasePoolSize: 10,
      origins: ['http://localhost:3000'],
      rpId: 'localhost',
      userVerification: 'required',
      startingBalanceHundredths: 50_000,
      unsignedDailyLimitHundredths: null,
      currencyName: 'credits',
      currencySign: '¤',
      publicProfiles: true,
      rpName: 'Tessera',
      signUp: 'open',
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
