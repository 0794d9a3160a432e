// The settings that the server and the accounts plugin share. Each is declared here and nowhere else.
import { KeyObject } from 'node:crypto';
import { isRecord } from '../base/records.ts';
import {
  choice,
  type Declarations,
  itemsOf,
  label,
  listOf,
  onOff,
  pairsOf,
  type SettingType,
  text,
  wholeNumber,
} from '../base/settings.ts';
import { DAY_SECONDS } from '../base/time.ts';
import { CONVEYANCES, REQUIREMENTS } from '../webauthn/arguments.ts';
import { BUILT_IN_FORMATS } from '../webauthn/attestation/formats.ts';
import { REFRESH_MEMBERS } from '../webauthn/feeds/settings.ts';
import {
  AppAttest,
  type Hint,
  Metadata,
  RelyingParty,
  type RelyingPartySettings,
  RevocationLists,
} from '../webauthn/index.ts';
import { checkOrigin, checkRelatedOrigin, checkRpId } from '../webauthn/origins.ts';
import { expectedSetting } from './check-settings.ts';
import { androidOriginsOf } from './native-apps.ts';
import type { AccountOptions, AndroidApp } from './options.ts';
import { SIGN_UP_MODES } from './schemas/ceremonies.ts';

const FIDO_METADATA = 'https://mds.fidoalliance.org';
const ANDROID_STATUS = 'https://android.googleapis.com/attestation/status';

/** Builds a relying party only to learn whether the library accepts these settings. */
export const tryRelyingParty = (settings: Partial<RelyingPartySettings>): RelyingParty =>
  new RelyingParty({ id: 'localhost', name: 'Trial', origins: ['http://localhost'], ...settings });

const eachOrigin = (check: (origin: string) => unknown) => (origins: readonly string[]) => {
  origins.forEach(check);
  const pattern = origins.find((origin) => origin.includes('*'));
  if (pattern) throw expectedSetting('each origin in full, with no *', pattern);
};

const origins = listOf('origins', (origin) => origin.replace(/\/$/, ''));
const files = listOf('files', (path, readFile) => readFile(path));
const days = wholeNumber(1, 36_500);

const retention: SettingType<number> = {
  expected: `${days.expected}, or Infinity`,
  expectedText: `${days.expected}, or forever`,
  accepts: (value) => value === Infinity || days.accepts(value),
  parse: (given) => (/^forever$/i.test(given) ? Infinity : days.parse(given)),
};

const numberOrText = (item: string) => (/^-?\d+$/.test(item) ? Number(item) : item);

const jsonObject: SettingType<Record<string, unknown>> = {
  expected: 'an object',
  expectedText: 'a JSON object',
  accepts: isRecord,
  parse(json) {
    try {
      const value: unknown = JSON.parse(json);
      return isRecord(value) ? value : undefined;
    } catch {
      return undefined;
    }
  },
};

const secret: SettingType<string> = {
  ...text(),
  accepts: (value) => typeof value === 'string' || value instanceof Uint8Array || value instanceof KeyObject,
};

const androidApps: SettingType<readonly AndroidApp[]> = {
  expected: 'a list of objects with packageName and fingerprints',
  expectedText: 'a list of items such as com.example.app=AB:CD:…',
  accepts: (value) => Array.isArray(value) && value.every(isRecord),
  parse: (list) => pairsOf(list)?.map(([packageName, fingerprints]) => ({ packageName, fingerprints })),
};

const rootsByFormat: SettingType<object> = {
  expected: `a list such as packed=./vendor.pem for the formats ${[...BUILT_IN_FORMATS.keys()].join(', ')}`,
  parse(list, readFile) {
    const pairs = pairsOf(list);
    if (!pairs?.every(([format]) => BUILT_IN_FORMATS.has(format))) return undefined;
    return Object.fromEntries(pairs.map(([format, paths]) => [format, paths.map(readFile)]));
  },
};

const metadataServers: SettingType<string[]> = {
  expected: 'on, off or a list of addresses',
  parse: (list) =>
    /^off$/i.test(list) ? null : itemsOf(list)?.map((url) => url.replace(/^on$/i, FIDO_METADATA)),
};

const androidServer: SettingType<string> = {
  expected: 'on, off or one address',
  parse(given) {
    const [url, another] = itemsOf(given) ?? [];
    return /^off$/i.test(given) ? null : another ? undefined : url?.replace(/^on$/i, ANDROID_STATUS);
  },
};

// biome-ignore format: This is a table, with the help text on each setting's second line.
export const ACCOUNT_SETTINGS = {
  origins: { variable: 'ORIGIN', type: origins, check: eachOrigin(checkOrigin), whenUnset: 'http://localhost:PORT',
    help: 'The exact origins at which people use the site.' },
  rpId: { variable: 'RP_ID', type: text('a domain'), check: checkRpId, whenUnset: 'the host of the first web origin',
    help: 'The domain that passkeys are bound to.' },
  relatedOrigins: { variable: 'RELATED_ORIGINS', type: origins, check: eachOrigin(checkRelatedOrigin),
    help: 'Web origins on other domains that use this RP ID.' },
  sessionSecret: { variable: 'SESSION_SECRET', type: secret, isSecret: true, whenUnset: 'made once and kept in the database',
    help: 'The key for the stored hashes of sign-in tokens.' },
  // Browsers keep no cookie for longer than 400 days.
  sessionSeconds: { variable: 'SESSION_SECONDS', type: wholeNumber(60, 400 * DAY_SECONDS), default: `${30 * DAY_SECONDS}`,
    help: 'How long a new sign-in lasts.' },
  signUp: { variable: 'SIGNUP', type: choice(SIGN_UP_MODES), default: 'open',
    help: 'Who may sign up.' },
  sharedDevices: { variable: 'SHARED_DEVICES', type: onOff, default: 'off',
    help: 'Makes every sign-in end with the browser, or after 15 idle minutes.' },
  eventRetentionDays: { variable: 'EVENT_RETENTION_DAYS', type: retention, default: '365',
    help: 'For how many days the security log is kept.' },
  rateLimit: { variable: 'RATE_LIMIT', type: onOff, default: 'on',
    help: "Whether the API's rate limits apply." },

  rpName: { variable: 'RP_NAME', type: label(200), check: (name) => tryRelyingParty({ name }),
    help: "The site's name in passkey prompts." },
  userVerification: { variable: 'USER_VERIFICATION', type: choice(REQUIREMENTS), default: 'required',
    help: 'Whether a passkey must verify its user, as with a PIN or a fingerprint.' },
  authenticatorAttachment: { variable: 'AUTHENTICATOR_ATTACHMENT', type: choice(['platform', 'cross-platform']),
    help: 'The kind of authenticator that the browser asks for.', whenUnset: 'either kind' },
  residentKey: { variable: 'RESIDENT_KEY', type: choice(REQUIREMENTS), whenUnset: 'preferred',
    help: 'Whether a new passkey must be discoverable, so that it works without a username.' },
  hints: { variable: 'PASSKEY_HINTS', type: listOf<Hint>('security-key, client-device, hybrid'),
    help: 'What the browser offers first.',
    check: (hints) => tryRelyingParty({}).authenticationOptions({ hints }) },
  ceremonyTimeoutSeconds: { variable: 'CEREMONY_TIMEOUT_SECONDS', type: wholeNumber(30, 3600), default: '600',
    help: 'How long a person has to answer a passkey prompt, and so how long a challenge lasts.' },
  registrationExtensions: { variable: 'REGISTRATION_EXTENSIONS', type: jsonObject, whenUnset: '{"credProps":true}',
    help: 'The WebAuthn extensions to ask for when a passkey is made.',
    check: (extensions) => tryRelyingParty({}).registrationOptions({ user: { name: 'trial' }, extensions }) },
  authenticationExtensions: { variable: 'AUTHENTICATION_EXTENSIONS', type: jsonObject,
    help: 'The WebAuthn extensions to ask for in sign-ins and fresh checks.',
    check: (extensions) => tryRelyingParty({}).authenticationOptions({ extensions }) },
  algorithms: { variable: 'PASSKEY_ALGORITHMS', type: listOf<number>('COSE ids', numberOrText),
    help: 'The signature algorithms that a new passkey may use.', whenUnset: '-8,-7,-257',
    check: (algorithms) => tryRelyingParty({ algorithms }) },
  strictBackupEligibility: { variable: 'STRICT_BACKUP_ELIGIBILITY', type: onOff, whenUnset: 'off',
    help: 'Refuses a passkey whose backup-eligible flag has changed.' },

  attestation: {
    members: {
      conveyance: { variable: 'ATTESTATION', type: choice(CONVEYANCES), whenUnset: 'none, or direct if another setting needs it',
        help: 'The attestation that the browser is asked for.' },
      roots: { variable: 'ATTESTATION_ROOTS', type: rootsByFormat, whenUnset: 'the built-in roots',
        help: "Root certificates that replace an attestation format's own." },
      formats: { variable: 'ATTESTATION_FORMATS', type: listOf('formats such as packed'), whenUnset: 'all',
        help: 'The attestation formats that are accepted.' },
      allowedAaguids: { variable: 'ALLOWED_AAGUIDS', type: listOf('AAGUIDs'), whenUnset: 'all',
        help: 'The only authenticator models that are accepted.' },
      deniedAaguids: { variable: 'DENIED_AAGUIDS', type: listOf('AAGUIDs'),
        help: 'The authenticator models that are refused.' },
      androidHardwareOnly: { variable: 'ANDROID_HARDWARE_ONLY', type: onOff, whenUnset: 'off',
        help: 'Trusts an Android key only if secure hardware vouches for it.' },
      requireTrusted: { variable: 'REQUIRE_TRUSTED_ATTESTATION', type: onOff, whenUnset: 'off',
        help: 'Refuses a passkey whose attestation leads to no trusted root.' },
    },
    otherMembers: ['verifiers'],
    onlyWarnsOf: ['metadata', 'revocationLists'],
    // Metadata may supply the roots. `withAccountDefaults` checks the case in which there is none.
    tryOut: (members) => tryRelyingParty({ attestation: { ...members, metadata: new Metadata() } }),
  },
  metadata: {
    members: {
      servers: { variable: 'METADATA_SERVERS', type: metadataServers, whenUnset: 'off',
        help: 'Where to download metadata about authenticator models. "on" means the service of the FIDO Alliance.' },
      blob: { variable: 'METADATA_FILE', type: { expected: 'a file', parse: (path, readFile) => readFile(path) },
        help: 'A metadata BLOB to use in place of servers, for a site with no network.' },
      roots: { variable: 'METADATA_ROOTS', type: files, whenUnset: "the FIDO Alliance's",
        help: "The root certificates that a BLOB's signer must lead to." },
      signerName: { variable: 'METADATA_SIGNER', type: text('a host name, such as mds.fidoalliance.org', /^[\w.*-]+$/),
        help: "The host name in the certificate of a BLOB's signer.", whenUnset: "the FIDO Alliance's" },
      fetchRevocationLists: { variable: 'METADATA_SIGNER_REVOCATION', type: onOff, whenUnset: 'off',
        help: "Whether each refresh also downloads the revocation lists that the signer's certificates name." },
      statements: { variable: 'METADATA_STATEMENTS', type: files,
        help: 'Metadata statements of your own, in JSON.' },
    },
    otherMembers: [...REFRESH_MEMBERS, 'revocationLists'],
    // Verifying a BLOB is asynchronous, so it happens later in the start.
    tryOut: ({ blob: _, ...members }) => new Metadata(members),
  },
  revocationLists: {
    members: {
      lists: { variable: 'REVOCATION_LISTS', type: files,
        help: "Lists of revoked certificates, in PEM, DER or Android's JSON." },
      androidServer: { variable: 'ANDROID_REVOCATION', type: androidServer, whenUnset: 'off',
        help: 'Where to download the revocation list for Android keys. "on" means the one at Google.' },
    },
    otherMembers: [...REFRESH_MEMBERS, 'servers'],
    tryOut: (members) => new RevocationLists(members),
  },

  iosApps: { variable: 'IOS_APPS', type: listOf('app ids'), check: (ids) => ids.map((appId) => new AppAttest({ appId })),
    help: 'The iOS apps, each as a team id, a dot and a bundle id.' },
  androidApps: { variable: 'ANDROID_APPS', type: androidApps, check: androidOriginsOf,
    help: "The Android apps, each with its signing certificate's SHA-256 fingerprint." },
  appAttest: {
    members: {
      environment: { variable: 'APP_ATTEST_ENVIRONMENT', type: listOf('production, development'), whenUnset: 'production',
        help: 'The App Attest environments whose keys are accepted.' },
      validationCategories: { variable: 'APP_ATTEST_CATEGORIES', type: listOf('validation categories', numberOrText),
        help: 'The ways in which the iOS app may be signed.', whenUnset: '2,4,5,6, and 3 in the development environment' },
      roots: { variable: 'APP_ATTEST_ROOTS', type: files, whenUnset: "Apple's",
        help: 'The root certificates of App Attest, for tests.' },
    },
    otherMembers: ['macOS', 'now'],
    // Once there is an iOS app, the library refuses an unknown name itself.
    onlyWarnsOf: 'all',
    tryOut: (members) => new AppAttest({ ...members, appId: 'ABCDE12345.com.example' }),
  },
} satisfies Declarations<AccountOptions>;
