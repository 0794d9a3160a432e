import { isIP } from 'node:net';
import { compile } from '@fastify/proxy-addr';
import { invalidSetting, type Naming } from '../accounts/check-settings.ts';
import { ACCOUNT_SETTINGS } from '../accounts/declared-settings.ts';
import type { AccountOptions } from '../accounts/options.ts';
import { type AccountSettings, withAccountDefaults } from '../accounts/settings.ts';
import type { Language } from '../base/languages.ts';
import {
  choice,
  type Declarations,
  type Group,
  itemsOf,
  label,
  onOff,
  type SettingType,
  wholeNumber,
} from '../base/settings.ts';
import { DATABASE_URL_FORM, DEFAULT_POOL_SIZE, MAX_POOL_SIZE } from '../database/open.ts';
import { amountSetting, MAX_AMOUNT_HUNDREDTHS } from '../ledger/amounts.ts';
import { MAX_STREAMS } from '../notifications/live/live.ts';
import { SITE_SETTINGS, type SiteOptions } from '../organising/settings/declared.ts';
import { allowedHosts } from '../outbound/calls/addresses.ts';
import { WEBHOOK_RULES, type WebhookRule } from '../outbound/limits.ts';
import { APP_ATTEST_RULES, type AppAttestRule } from '../payments/signing/app-signatures.ts';

const LOG_LEVELS = ['fatal', 'error', 'warn', 'info', 'debug', 'trace', 'silent'] as const;
const LOG_FORMATS = ['json', 'pretty'] as const;

interface ServerOptions {
  /** `sqlite:PATH`, `postgres://…` or `mysql://…`. It is migrated when the app is built. */
  databaseUrl?: string;
  /** The most connections that this server opens. Default 10; SQLite always has one. */
  databasePoolSize?: number;
  /** The most notification streams that this server holds open. Clients beyond that poll. Default 10,000. */
  maxStreams?: number;
  /** What the mint gives each new account. Default 50,000, which is 500.00. */
  startingBalanceHundredths?: number;
  /** The most that anyone may pay or approve without a signature in 24 hours. Default `null`: no limit. */
  unsignedDailyLimitHundredths?: number | null;
  /** How far below zero a payment may take a balance. Default 0. */
  creditLimitHundredths?: number;
  /** Whether organisers see the transactions that are made from now on. Default `false`. */
  oversight?: boolean;
  /** Whether members can open new shared accounts. Default: on. */
  sharedAccounts?: boolean;
  /** Whether members can list and buy items. Default: on. */
  shop?: boolean;
  /** The web app's language for a browser that asks for none of its six. Default `en`. */
  defaultLanguage?: Language;
  /** Makes whoever enters it an organiser, while the site has none. */
  setupCode?: string;
  /** Lets organisers download a backup, which holds every private note. Default `false`. */
  backupDownload?: boolean;
  /** Who may have webhooks. Default `organisers`. */
  webhooks?: WebhookRule;
  /** Hosts, each with or without a port, that webhooks and push may call even if they are not public, also by http. */
  outboundAllow?: readonly string[];
  currencyName?: string;
  currencySign?: string;
  /** Whether profiles, friends lists and search are open to signed-out callers. Default: only if sign-up is open. */
  publicProfiles?: boolean;
  /** Whose payments an iOS app must sign: nobody's (the default), those of accounts with a key, or everyone's. */
  appAttestRule?: AppAttestRule;
  /** How many proxies stand in front, or their addresses and ranges. Default 0: forwarded headers are ignored. */
  trustProxy?: number | readonly string[];
  logLevel?: (typeof LOG_LEVELS)[number];
  /** Default `json`. The `pretty` format is for people to read. */
  logFormat?: (typeof LOG_FORMATS)[number];
}

export interface AppOptions extends ServerOptions, AccountOptions {}

export type AppSettings = ServerOptions &
  Required<Omit<ServerOptions, 'logFormat' | 'setupCode' | 'outboundAllow'>> &
  AccountSettings &
  SiteOptions & {
    /** The options that the operator has set. The others have their defaults, and may follow the console. */
    explicit: readonly string[];
  };

const databaseUrl: SettingType<string> = {
  expected: 'sqlite:PATH, postgres://… or mysql://…',
  accepts: (url) => typeof url === 'string' && DATABASE_URL_FORM.test(url),
  parse: (url) => (DATABASE_URL_FORM.test(url) ? url : undefined),
};

/** The logger has always taken its options in any letter case, and an empty one as its default. */
function logChoice<const T extends string>(choices: readonly T[], fallback: T): SettingType<T> {
  return {
    ...choice(choices),
    coerce: (value) => (value ? choices.find((known) => known === String(value).toLowerCase()) : fallback),
  };
}

const proxies: SettingType<number | readonly string[]> = {
  expected: 'a number of proxies, or a list of their addresses and ranges',
  expectedText: 'off, how many proxies stand in front (up to 10), or their addresses and ranges',
  accepts: (value) => value === Infinity || wholeNumber(0, Infinity).accepts(value) || areProxyRanges(value),
  coerce(value) {
    if (typeof value === 'number' || value === '') return Math.max(0, Math.ceil(Number(value) || 0));
    return value instanceof Set && areProxyRanges([...value]) ? [...value] : undefined;
  },
  parse(text) {
    if (/^(off|false|on|true)$/i.test(text)) return /on|true/i.test(text) ? 1 : 0;
    const ranges = itemsOf(text);
    // proxy-addr alone would take a number such as 11 for an address.
    const areAddresses = ranges?.every(
      (range) => /^[a-z]+$/.test(range) || isIP(range.replace(/\/\d+$/, '')),
    );
    return wholeNumber(0, 10).parse(text) ?? (areAddresses && areProxyRanges(ranges) ? ranges : undefined);
  },
};

function areProxyRanges(value: unknown): boolean {
  try {
    return Array.isArray(value) && Boolean(compile(value));
  } catch {
    return false;
  }
}

// biome-ignore format: This is a table, with the help text on each setting's second line.
export const APP_SETTINGS = {
  members: {
    databaseUrl: { variable: 'DATABASE_URL', type: databaseUrl, default: 'sqlite:./data/tessera.db', isSecret: true,
      help: 'The database, which is migrated at the start.' },
    databasePoolSize: { variable: 'DATABASE_POOL_SIZE', type: wholeNumber(1, MAX_POOL_SIZE), default: `${DEFAULT_POOL_SIZE}`,
      help: 'The most connections that this server opens to the database.' },
    maxStreams: { variable: 'MAX_STREAMS', type: wholeNumber(0, MAX_STREAMS), default: `${MAX_STREAMS}`,
      help: 'The most notification streams that this server holds open.' },
    unsignedDailyLimitHundredths: { variable: 'UNSIGNED_DAILY_LIMIT', type: amountSetting(MAX_AMOUNT_HUNDREDTHS),
      help: 'The most that anyone may pay in 24 hours without signing.' },
    publicProfiles: { variable: 'PUBLIC_PROFILES', type: onOff, whenUnset: 'on if sign-up is open, else off',
      help: 'Whether profiles, friends lists and search work without a sign-in.' },
    trustProxy: { variable: 'TRUST_PROXY', type: proxies, default: 'off',
      help: 'The proxies whose forwarded headers are trusted.' },
    logLevel: { variable: 'LOG_LEVEL', type: logChoice(LOG_LEVELS, 'info'), default: 'info',
      help: 'The least severe level that is logged.' },
    logFormat: { variable: 'LOG_FORMAT', type: logChoice(LOG_FORMATS, 'json'), whenUnset: 'pretty on a terminal, else json',
      help: 'The format of the log.' },
    ...ACCOUNT_SETTINGS,
    ...SITE_SETTINGS,
    setupCode: { variable: 'SETUP_CODE', type: label(200), isSecret: true, whenUnset: 'one that is shown on the terminal',
      help: 'Makes whoever enters it an organiser, while the site has none.' },
    backupDownload: { variable: 'BACKUP_DOWNLOAD', type: onOff, default: 'off',
      help: 'Lets organisers download a backup, which holds every private note.' },
    webhooks: { variable: 'WEBHOOKS', type: choice(WEBHOOK_RULES), default: 'organisers',
      help: 'Who may have webhooks.' },
    outboundAllow: { variable: 'OUTBOUND_ALLOW', type: allowedHosts,
      help: 'Hosts that webhooks and push may call even if they are not public, by https or http.' },
    appAttestRule: { variable: 'APP_ATTEST', type: choice(APP_ATTEST_RULES), default: 'optional',
      help: 'Whose payments the iOS app must sign.' },
  } satisfies Declarations<AppOptions>,
  // `buildApp` has always started with an unknown option, and programs that pass one must keep working.
  onlyWarnsOf: 'all',
} satisfies Group;

/** @throws {WebAuthnError} For a setting that cannot work. The message names it. */
export function withDefaults(options: AppOptions, nameOf: Naming = (path) => path): AppSettings {
  const settings = withAccountDefaults<AppSettings>(APP_SETTINGS, options, nameOf);
  settings.explicit = Object.entries(options).flatMap(([name, value]) =>
    value === undefined || value === null ? [] : name,
  );
  settings.publicProfiles ??= settings.signUp === 'open';
  settings.unsignedDailyLimitHundredths ??= null;
  if (settings.appAttestRule !== 'optional' && !settings.iosApps?.length)
    throw invalidSetting(
      `${nameOf('appAttestRule')} cannot be ${settings.appAttestRule} until ${nameOf('iosApps')} names an app that could sign payments.`,
    );
  return settings;
}
