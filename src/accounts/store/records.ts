// The records that the accounts store. Times are Unix seconds, and binary values are base64url.
// An optional field is missing from older records, and a store may give `null` in its place.

export interface UserRecord {
  id: number;
  /** Up to 254 characters. Empty once the account is deleted. */
  username: string;
  /** The username in lower case. It outlives the account, so that nobody else can take the name. */
  usernameKey: string;
  name: string | null;
  /** The WebAuthn user handle, of up to 64 bytes. */
  handle: string;
  /** The app's own id for this user: up to 255 characters, compared exactly. No two users have the same one. */
  externalId?: string | null;
  createdAt: number;
  updatedAt: number;
  lastSignInAt: number | null;
  deletedAt: number | null;
  /**
   * Set while the account is suspended. Only Tessera's own server writes it, so a store need not keep it.
   */
  suspendedAt?: number | null;
  /** @internal A study's participant. Only Tessera's own server has the field. */
  inStudy?: boolean;
}

export interface PasskeyRecord {
  id: number;
  userId: number;
  credentialId: string;
  publicKey: string;
  algorithm: number;
  counter: number;
  transports: string[];
  aaguid: string;
  attestationFormat: string;
  attestationType: string;
  attachment: string | null;
  backupEligible: boolean;
  backedUp: boolean;
  /** Whether it verified its user when it was registered. If that is `false`, its later claims to do so count for nothing. */
  uvInitialized?: boolean | null;
  /** Whether it can sign in without a username, if that is known. */
  discoverable?: boolean | null;
  /** `null` until its owner gives it one. */
  name: string | null;
  createdAt: number;
  updatedAt: number;
  lastUsedAt: number | null;
}

export interface ChallengeRecord {
  /** A keyed hash of the challenge together with whoever asked for it. */
  lookupHash: string;
  ceremony: string;
  username: string | null;
  /** For a sign-up, the person's name. For a signing ceremony, the text that is to be signed. */
  name: string | null;
  userHandle: string | null;
  inviteId: number | null;
  issuedAtMs: number | null;
  expiresAt: number;
}

export interface SessionRecord {
  id: number;
  tokenHash: string;
  userId: number;
  /** `null` if it was made with a recovery code, and so may only add a passkey. */
  passkeyId: number | null;
  device: string | null;
  createdAt: number;
  /** When a passkey was last checked with this very sign-in. */
  verifiedAt: number;
  lastUsedAt: number | null;
  expiresAt: number;
  /** Whether it is on a shared computer. Its `expiresAt` then moves on with use. */
  shared?: boolean | null;
  /** @internal As its user's. */
  inStudy?: boolean;
}

/** Why a sign-in has ended, for whoever still holds its cookie. Only a store that `keepsEndedSessions` gets these. */
export interface EndedSessionRecord {
  id: number;
  tokenHash: string;
  reason: string;
  /** When the reason is forgotten. */
  expiresAt: number;
}

export interface RecoveryCodeRecord {
  id: number;
  userId: number;
  codeHash: string;
  createdAt: number;
  /** Only an operator's code expires. */
  expiresAt: number | null;
}

export interface RecoveryGuessRecord {
  id: number;
  usernameKey: string;
  expiresAt: number;
}

export interface InviteRecord {
  id: number;
  codeHash: string;
  usesLeft: number;
  expiresAt: number;
}

export interface AppKeyRecord {
  id: number;
  userId: number;
  keyId: string;
  appId: string;
  publicKey: string;
  counter: number;
  /** `production` or `development`. */
  environment?: string | null;
  /** Up to 16,384 bytes, with which Apple can be asked about the risk of fraud. */
  receipt?: string | null;
  device: string | null;
  createdAt: number;
  lastUsedAt: number | null;
}

export interface SecurityEventRecord {
  id: number;
  createdAt: number;
  /** `null` for a failure that cannot be tied to an account. */
  userId: number | null;
  type: string;
  outcome: 'success' | 'failure';
  /** A failure's error code, or a success's warnings. */
  reason: string | null;
  sessionId: number | null;
  device: string | null;
  passkeyId: number | null;
  aaguid: string | null;
  provider: string | null;
  attachment: string | null;
  backedUp: boolean | null;
  userVerified: boolean | null;
  durationMs: number | null;
  /** The name that the passkey, app key or sign-in which was acted on had then. The last two go by their device. */
  subjectName?: string | null;
  /** A renamed passkey's name before. */
  subjectFormerName?: string | null;
  subjectCreatedAt?: number | null;
  endedSessionId?: number | null;
}

export interface SettingRecord {
  name: string;
  /** Up to 60,000 ASCII characters. */
  value: string;
}

export interface Collections {
  users: UserRecord;
  passkeys: PasskeyRecord;
  challenges: ChallengeRecord;
  sessions: SessionRecord;
  endedSessions: EndedSessionRecord;
  recoveryCodes: RecoveryCodeRecord;
  recoveryGuesses: RecoveryGuessRecord;
  invites: InviteRecord;
  appKeys: AppKeyRecord;
  securityEvents: SecurityEventRecord;
  settings: SettingRecord;
}

export type Collection = keyof Collections;

export interface CollectionKeys<Field extends string = string> {
  /** The primary key, which also orders the records. If it is `id`, the store assigns its values. */
  key: Field;
  /** Other fields that are unique: no two records may share a value of any one of them. */
  unique: readonly Field[];
  /** Other fields that records are looked up by, and that should have an index. */
  indexed: readonly Field[];
  /** Those of `indexed` that most records lack, and whose index should be unique among the records that have them. */
  uniqueWhereSet?: readonly Field[];
}

/** The keys of every collection. A store that is built from this also holds whatever a later release adds. */
export const COLLECTIONS: { readonly [C in Collection]: CollectionKeys<keyof Collections[C] & string> } = {
  users: {
    key: 'id',
    unique: ['usernameKey', 'handle'],
    indexed: ['externalId'],
    uniqueWhereSet: ['externalId'],
  },
  passkeys: { key: 'id', unique: ['credentialId'], indexed: ['userId'] },
  challenges: { key: 'lookupHash', unique: [], indexed: ['expiresAt'] },
  sessions: { key: 'id', unique: ['tokenHash'], indexed: ['userId', 'expiresAt'] },
  endedSessions: { key: 'id', unique: [], indexed: ['tokenHash', 'expiresAt'] },
  recoveryCodes: { key: 'id', unique: [], indexed: ['userId'] },
  recoveryGuesses: { key: 'id', unique: [], indexed: ['usernameKey'] },
  invites: { key: 'id', unique: ['codeHash'], indexed: [] },
  appKeys: { key: 'id', unique: ['keyId'], indexed: ['userId'] },
  securityEvents: { key: 'id', unique: [], indexed: ['userId', 'outcome', 'createdAt'] },
  settings: { key: 'name', unique: [], indexed: [] },
};
