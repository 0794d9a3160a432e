// Turns the environment into the settings of `tessera serve`.
import { isIP } from 'node:net';
import { webOriginsOf } from '../../accounts/settings.ts';
import {
  choice,
  type Declarations,
  onOff,
  type Setting,
  type SettingType,
  text,
  wholeNumber,
} from '../../base/settings.ts';
import { splitTls } from '../../database/dialects/tls.ts';
import { APP_SETTINGS, type AppOptions, type AppSettings, withDefaults } from '../../server/options.ts';
import { WebAuthnError } from '../../webauthn/index.ts';
import { isLocalhost } from '../../webauthn/origins.ts';
import { CommandError } from '../command-error.ts';
import type { Address } from '../listening.ts';
import { isDyno, withDynoDefaults } from './heroku.ts';
import { type Environment, readVariable, readVariables, settingsIn, textOf } from './variables.ts';

export const STRONG_SECRET_LENGTH = 32;
export const STRONG_SETUP_CODE_LENGTH = 16;

export interface Config extends Address {
  metrics?: Address;
  redirectsToHttps?: boolean;
  /** The RP ID that the operator has agreed to change to. */
  confirmedRpId?: string;
  app: AppSettings;
}

type ServeOptions = Omit<Config, 'app' | 'metrics'> & { metricsPort?: number; metricsHost: string };

const hostName: SettingType<string> = {
  expected: 'an address or host name with no scheme or port, such as 127.0.0.1, 0.0.0.0 or ::',
  parse: (host) => (isIP(host) !== 0 || /^[\w.-]+$/.test(host) ? host : undefined),
};

// biome-ignore format: This is a table, with the help text on each setting's second line.
const SERVE_SETTINGS = {
  port: { variable: 'PORT', type: wholeNumber(1, 65_535), default: '3000',
    help: 'The port to listen on.' },
  host: { variable: 'HOST', type: hostName, whenUnset: '127.0.0.1 while ORIGIN is localhost, else every address',
    help: 'The address to listen on.' },
  redirectsToHttps: { variable: 'HTTPS_REDIRECT', type: onOff, whenUnset: 'off',
    help: 'Redirects to ORIGIN when a page is requested with "X-Forwarded-Proto: http".' },
  confirmedRpId: { variable: 'CONFIRM_RP_ID', type: text('the new RP ID'),
    help: 'Confirms a change of RP ID, after which the existing passkeys stop working.' },
  metricsPort: { variable: 'METRICS_PORT', type: wholeNumber(1, 65_535),
    help: 'Serves metrics on this port, which must differ from PORT.' },
  metricsHost: { variable: 'METRICS_HOST', type: hostName, default: '127.0.0.1',
    help: 'The address on which metrics are served.' },
} satisfies Declarations<ServeOptions>;

const PG_SSL_MODE = {
  variable: 'PGSSLMODE',
  type: choice(['verify-full', 'verify-ca', 'no-verify', 'require', 'prefer', 'allow', 'disable']),
  help: 'The sslmode for a postgres:// URL that has no TLS options.',
};

const APP_VARIABLES = new Map(settingsIn(APP_SETTINGS));

/** Every setting that the command reads from the environment. */
export const VARIABLES: Setting[] = [
  ...Object.values(SERVE_SETTINGS),
  PG_SSL_MODE,
  ...APP_VARIABLES.values(),
];

export function readConfig(given: Environment): Config {
  const env = withDynoDefaults(given, ['ORIGIN', 'DATABASE_URL']);
  const { metricsPort, metricsHost, ...serve } = readVariables<ServeOptions>(env, {
    members: SERVE_SETTINGS,
  });
  const app = readAppSettings(env, serve.port);
  if (metricsPort === serve.port)
    throw new CommandError(
      `METRICS_PORT must differ from PORT (${metricsPort}), since metrics are not for the public.`,
    );
  const hosts = webOriginsOf(app.origins).map((origin) => new URL(origin).hostname);
  const isLocal = hosts.length > 0 && hosts.every(isLocalhost) && !isDyno(env);
  return {
    ...serve,
    host: serve.host ?? (isLocal ? '127.0.0.1' : undefined),
    metrics: metricsPort === undefined ? undefined : { port: metricsPort, host: metricsHost },
    app,
  };
}

function readAppSettings(env: Environment, port: number): AppSettings {
  const options = readVariables<AppOptions>(env, APP_SETTINGS);
  options.databaseUrl = readDatabaseUrl(env);
  options.origins ??= [new URL(`http://localhost:${port}`).origin];
  const { servers, blob, statements } = options.metadata ?? {};
  if (servers && blob)
    throw new CommandError('METADATA_FILE cannot be set beside METADATA_SERVERS. Keep one of them.');
  const explicit = [...APP_VARIABLES].flatMap(([path, { variable = '' }]) =>
    textOf(env, variable) ? path : [],
  );
  const check = (all: AppOptions): AppSettings => ({
    ...withDefaults(all, (path) => APP_VARIABLES.get(path)?.variable ?? path),
    explicit,
  });
  try {
    const settings = check(options);
    // Roots or a signer with no source of metadata are checked, but they do not turn metadata on.
    return settings.metadata && !(servers || blob || statements)
      ? check({ ...options, metadata: undefined })
      : settings;
  } catch (error) {
    throw error instanceof WebAuthnError ? new CommandError(error.message) : error;
  }
}

export function readDatabaseUrl(given: Environment): string {
  const env = withDynoDefaults(given, ['DATABASE_URL']);
  const { databaseUrl } = APP_SETTINGS.members;
  const url = readVariable(env, databaseUrl) ?? databaseUrl.default;
  if (!url.startsWith('postgres') || setsTls(url)) return url;
  // The driver reads PGSSLMODE too, but it would miss one in .env, and would take a misspelt one for "no TLS".
  const mode = readVariable(env, PG_SSL_MODE);
  if (mode === undefined || mode === 'allow') return url;
  return url.replace(/(?=#|$)/, `${/^[^#]*\?/.test(url) ? '&' : '?'}sslmode=${mode}`);
}

function setsTls(url: string): boolean {
  try {
    return splitTls(url).tls !== undefined;
  } catch {
    // The URL's TLS options are wrong. Opening the database will report how.
    return true;
  }
}
