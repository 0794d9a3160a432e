import type { WithOtherExtensions } from '../webauthn/extensions/types.ts';
import type {
  AppAttestSettings,
  AttestationSettings,
  AuthenticationExtensions,
  AuthenticatorAttachment,
  Hint,
  MetadataSettings,
  RegistrationExtensions,
  ResidentKey,
  RevocationListsSettings,
  UserVerification,
} from '../webauthn/index.ts';
import type { PasskeyEndpoints } from './passkey-endpoints.ts';
import type { SignUpMode } from './schemas/ceremonies.ts';
import type { UserRecord } from './store/records.ts';

export interface AndroidApp {
  packageName: string;
  /** The SHA-256 of each signing certificate, in hexadecimal, with or without colons. */
  fingerprints: readonly string[];
}

/** The options that Tessera's server and any app with its accounts have in common. */
export interface AccountOptions {
  /** The exact origins at which people use the app. */
  origins?: readonly string[];
  /** Default: the host of the first web origin. */
  rpId?: string;
  /** The site's name in passkey prompts. */
  rpName?: string;
  /** Origins on other domains that may use this RP ID. */
  relatedOrigins?: readonly string[];
  /** Default: made once, and kept in the database. */
  sessionSecret?: string;
  /** How long a sign-in lasts. Default 30 days. */
  sessionSeconds?: number;
  /** Makes every sign-in end with the browser, or after 15 idle minutes. Default `false`. */
  sharedDevices?: boolean;
  /** Default `open`. */
  signUp?: SignUpMode;
  /** For how long the security log is kept. Default 365; `Infinity` keeps it for ever. */
  eventRetentionDays?: number;
  /** Default `true`. */
  rateLimit?: boolean;

  /** Default `required`. */
  userVerification?: UserVerification;
  /** Default: either kind. */
  authenticatorAttachment?: AuthenticatorAttachment;
  /** Default `preferred`. */
  residentKey?: ResidentKey;
  hints?: readonly Hint[];
  /** How long a person has to answer a passkey prompt, and so how long a challenge lasts. Default 600. */
  ceremonyTimeoutSeconds?: number;
  /** For creating a passkey. `credProps` is on unless it is turned off here. */
  registrationExtensions?: WithOtherExtensions<RegistrationExtensions>;
  /** For signing in and for fresh checks. */
  authenticationExtensions?: WithOtherExtensions<AuthenticationExtensions>;
  /** The signature algorithms that a new passkey may use, as COSE ids. Default `[-8, -7, -257]`. */
  algorithms?: readonly number[];
  strictBackupEligibility?: boolean;
  attestation?: Omit<AttestationSettings, 'metadata' | 'revocationLists'>;
  /** Metadata and revocation lists are refreshed while the app runs. The last good copies stay in the database. */
  metadata?: MetadataSettings & {
    /** The contents of a metadata BLOB, for a site with no network. */
    blob?: string | Uint8Array;
  };
  revocationLists?: RevocationListsSettings;

  /** Each is a team id, a dot and a bundle id. */
  iosApps?: readonly string[];
  androidApps?: readonly AndroidApp[];
  /** How App Attest checks the apps in `iosApps`. By default a development-signed build needs that environment. */
  appAttest?: Omit<AppAttestSettings, 'appId'>;
}

/** The options that Tessera's own server does not take. It shows usernames to everyone, and knows its own pages. */
export interface OnlyForApps {
  /** Also accepts email addresses as usernames. Nothing checks that an address is its user's. Default `false`. */
  emailUsernames?: boolean;
  /** The pages that `/.well-known/passkey-endpoints` names to password managers. */
  passkeyEndpoints?: PasskeyEndpoints;
}

export type User = Pick<UserRecord, 'id' | 'username' | 'name' | 'createdAt'> & {
  /** The app's own id, for an account that `linkUser` made. */
  externalId?: string;
};

/** Ties an app's own data to accounts. A hook that throws stops the change. */
export interface AccountHooks<Native = unknown> {
  /** Runs last in the transaction that creates an account. It runs again if the transaction is retried. */
  onSignUp?(user: User, transaction: Native): Promise<void> | void;
  /** Runs last in each transaction that signs someone in: after `onSignUp` too, and at the end of a recovery. */
  onSignIn?(user: User, transaction: Native): Promise<void> | void;
  /** Runs first in the transaction that deletes an account. It runs again if the transaction is retried. */
  onDelete?(user: User, transaction: Native): Promise<void> | void;
  /** Adds members, under new names, to `GET /me/export`. An async iterable is streamed as a list. */
  exportData?(userId: number): Promise<Record<string, unknown>> | Record<string, unknown>;
  /** The name under which a further passkey is saved. Default: the sign-up name, else the username. */
  displayNameOf?(userId: number): Promise<string> | string;
}
