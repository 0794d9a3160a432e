import { expectOnly, readChoice, readText } from '../webauthn/arguments.ts';
import { unexpected } from '../webauthn/errors.ts';
import type { AccountHooks, AccountOptions } from './options.ts';
import type { AccountStore } from './store/store.ts';

const CODE = 'invalid_settings';

export interface AccountsPluginOptions<Native = unknown> extends AccountOptions, AccountHooks<Native> {
  store: AccountStore<Native>;
  origins: readonly string[];
  /** For the app's own routes that set no `config.access`. Default `signedIn`. */
  defaultAccess?: 'signedIn' | 'open';
  /** Stands before the account routes. The files under `/.well-known` stay where they are. */
  prefix?: string;
}

const OWN_OPTIONS: Record<keyof AccountsPluginOptions, true> = {
  store: true,
  origins: true,
  defaultAccess: true,
  prefix: true,
  rpId: true,
  rpName: true,
  relatedOrigins: true,
  sessionSecret: true,
  signUp: true,
  eventRetentionDays: true,
  rateLimit: true,
  userVerification: true,
  authenticatorAttachment: true,
  residentKey: true,
  hints: true,
  algorithms: true,
  strictBackupEligibility: true,
  attestation: true,
  metadata: true,
  revocationLists: true,
  iosApps: true,
  androidApps: true,
  appAttest: true,
  onSignUp: true,
  onDelete: true,
  exportData: true,
  displayNameOf: true,
};
// Fastify hands its own to the plugin too.
const OPTION_NAMES = [...Object.keys(OWN_OPTIONS), 'logLevel', 'logSerializers'];

/** Those that the server shares are checked where they are used. */
export function checkPluginOptions(options: AccountsPluginOptions): void {
  const { store, origins, defaultAccess = 'signedIn', sessionSecret } = options;
  expectOnly(options, OPTION_NAMES as (keyof AccountsPluginOptions)[], 'the options', CODE);
  if (typeof store?.transaction !== 'function') throw unexpected(CODE, 'store to be an AccountStore', store);
  if (!Array.isArray(origins) || origins.length === 0)
    throw unexpected(CODE, 'origins to be a list of at least one', origins);
  readChoice(defaultAccess, ['signedIn', 'open'], 'defaultAccess', CODE);
  if (sessionSecret !== undefined) readText(sessionSecret, 'sessionSecret', CODE);
}
