import { isIP } from 'node:net';
import { SIGN_UP_MODES } from '../accounts/schemas/ceremonies.ts';
import { MAX_RETENTION_DAYS, webOriginsOf } from '../accounts/settings.ts';
import { DATABASE_URL_FORM, MAX_POOL_SIZE } from '../database/open.ts';
import { parseAmount } from '../ledger/amounts.ts';
import { type AppOptions, type AppSettings, LOG_LEVELS, withDefaults } from '../server/options.ts';
import {
  checkOrigin,
  checkOriginFitsRpId,
  checkRelatedOrigin,
  checkRpId,
  isLocalhost,
} from '../webauthn/origins.ts';
import { CommandError } from './command-error.ts';
import { readNativeAppConfig } from './native-app-config.ts';
import { readPasskeyConfig } from './passkey-config.ts';
import {
  blaming,
  type Environment,
  parseCount,
  read,
  readChoice,
  readCount,
  readItems,
  readSwitch,
  textOf,
} from './variables.ts';

export interface Config {
  port: number;
  /** Absent means every address. */
  host: string | undefined;
  app: AppSettings;
}

const MAX_CURRENCY_LENGTH = 32;
const MAX_PROXIES = 10;

export function readConfig(env: Environment): Config {
  const port = readCount(env, 'PORT', 65_535) ?? 3000;
  const app = withDefaults({
    databaseUrl: readDatabaseUrl(env),
    databasePoolSize: readCount(env, 'DATABASE_POOL_SIZE', MAX_POOL_SIZE),
    origins: readOrigins(env, 'ORIGIN', checkOrigin) ?? [new URL(`http://localhost:${port}`).origin],
    rpId: textOf(env, 'RP_ID'),
    sessionSecret: textOf(env, 'SESSION_SECRET'),
    relatedOrigins: readOrigins(env, 'RELATED_ORIGINS', checkRelatedOrigin),
    signUp: readChoice(env, 'SIGNUP', SIGN_UP_MODES),
    eventRetentionDays: readRetention(env),
    trustProxy: readTrustProxy(env),
    ...readPasskeyConfig(env),
    ...readNativeAppConfig(env),
    startingBalanceHundredths: readHundredths(env, 'STARTING_BALANCE'),
    unsignedDailyLimitHundredths: readHundredths(env, 'UNSIGNED_DAILY_LIMIT'),
    currencyName: readCurrency(env, 'CURRENCY_NAME'),
    currencySign: readCurrency(env, 'CURRENCY_SIGN'),
    publicProfiles: readSwitch(env, 'PUBLIC_PROFILES'),
    rateLimit: readSwitch(env, 'RATE_LIMIT'),
    logLevel: readChoice(env, 'LOG_LEVEL', LOG_LEVELS),
  });
  if (app.rpId === '') throw new CommandError('RP_ID must be set when ORIGIN has no web address.');
  blaming(textOf(env, 'RP_ID') ? 'RP_ID' : 'ORIGIN', () => {
    checkRpId(app.rpId);
    for (const origin of app.origins)
      checkOriginFitsRpId(origin, app.rpId, ', or move it to RELATED_ORIGINS');
  });
  const webOrigins = webOriginsOf(app.origins);
  const isLocal =
    webOrigins.length > 0 && webOrigins.every((origin) => isLocalhost(new URL(origin).hostname));
  return { port, host: textOf(env, 'HOST') ?? (isLocal ? '127.0.0.1' : undefined), app };
}

function readHundredths(env: Environment, name: string): number | undefined {
  return read(env, name, 'an amount from 0 to 1000000000, like 500 or 12.50', parseAmount);
}

function readCurrency(env: Environment, name: string): string | undefined {
  return read(env, name, `at most ${MAX_CURRENCY_LENGTH} characters`, (text) =>
    text.length <= MAX_CURRENCY_LENGTH ? text : undefined,
  );
}

export function readDatabaseUrl(env: Environment): string | undefined {
  const url = textOf(env, 'DATABASE_URL');
  if (url === undefined || DATABASE_URL_FORM.test(url)) return url;
  // The value may hold a password, so it is not repeated.
  throw new CommandError('DATABASE_URL must be sqlite:PATH, postgres://… or mysql://….');
}

function readOrigins(
  env: Environment,
  name: string,
  check: (origin: string) => unknown,
): string[] | undefined {
  const origins = readItems(env, name)?.map((origin) => origin.replace(/\/$/, ''));
  blaming(name, () => origins?.forEach(check));
  return origins;
}

function readRetention(env: Environment): number | undefined {
  return read(
    env,
    'EVENT_RETENTION_DAYS',
    `a whole number from 1 to ${MAX_RETENTION_DAYS}, or forever`,
    (text) =>
      text.toLowerCase() === 'forever' ? Number.POSITIVE_INFINITY : parseCount(text, MAX_RETENTION_DAYS),
  );
}

function readTrustProxy(env: Environment): AppOptions['trustProxy'] {
  const expected = `off, how many proxies stand in front (up to ${MAX_PROXIES}), or their addresses and ranges`;
  return read(env, 'TRUST_PROXY', expected, (text) => {
    if (/^(off|false|0)$/i.test(text)) return 0;
    if (/^(on|true)$/i.test(text)) return 1;
    const ranges = readItems(env, 'TRUST_PROXY');
    return parseCount(text, MAX_PROXIES) ?? (ranges?.every(isAddressRange) ? ranges : undefined);
  });
}

function isAddressRange(text: string): boolean {
  if (['loopback', 'linklocal', 'uniquelocal'].includes(text)) return true;
  const [, address = '', bits = '1'] = /^([^/]*)(?:\/(.*))?$/.exec(text) ?? [];
  return isIP(address) !== 0 && parseCount(bits, isIP(address) === 4 ? 32 : 128) !== undefined;
}
