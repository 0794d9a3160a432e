// Some settings differ on a Heroku dyno. docs/reference/operations.md gives the reasons, with links to Heroku's pages.
import { CommandError } from '../command-error.ts';
import { type Environment, textOf } from './variables.ts';

const DEFAULTS = {
  // Only the router reaches a dyno, and it adds the caller's address to the end of X-Forwarded-For.
  TRUST_PROXY: '1',
  HTTPS_REDIRECT: 'on',
  // The smallest plan admits 20 connections, which an old dyno, its successor and `heroku run` must share.
  DATABASE_POOL_SIZE: '8',
  // A router admits 200 requests at once for each dyno, and a stream is one of them for as long as it is open.
  MAX_STREAMS: '100',
  // Heroku Postgres demands TLS, and its usual certificates lead to no authority that Node knows.
  PGSSLMODE: 'no-verify',
};

const WHY_REQUIRED = {
  ORIGIN:
    'since passkeys are bound to it. Run "heroku config:set ORIGIN=https://HOST", with your own domain or the host that "heroku domains" shows.',
  DATABASE_URL:
    'since a SQLite file would be lost at each restart. Run "heroku addons:create heroku-postgresql:essential-0".',
};

export function isDyno(env: Environment): boolean {
  return textOf(env, 'DYNO') !== undefined;
}

/** On a dyno, this requires the `needed` variables and fills in Heroku's defaults. Elsewhere it changes nothing. */
export function withDynoDefaults(env: Environment, needed: (keyof typeof WHY_REQUIRED)[]): Environment {
  if (!isDyno(env)) return env;
  const missing = needed.filter((name) => textOf(env, name) === undefined);
  if (missing.length > 0)
    throw new CommandError(
      missing.map((name) => `${name} must be set on Heroku, ${WHY_REQUIRED[name]}`).join(' '),
    );
  const filled = Object.entries(DEFAULTS).map(([name, value]) => [name, textOf(env, name) ?? value]);
  return { ...env, ...Object.fromEntries(filled) };
}
