import type { AuthenticationResult, RegistrationResult, StoredCredential } from '../webauthn/index.ts';

export interface NewUser {
  username: string;
  name: string | null;
  /** The WebAuthn user handle, in base64url. */
  handle: string;
}

interface User extends NewUser {
  id: number;
}

/** What a challenge was issued for. */
export type Ceremony =
  { type: 'registration'; user: NewUser } | { type: 'authentication'; username: string | null };

export interface Passkey {
  id: number;
  credential: StoredCredential;
  owner: User;
}

export interface Session {
  id: number;
  userId: number;
  /** When a passkey was last checked with this very sign-in. */
  verifiedAt: number;
}

/** What every finished ceremony commits: its challenge is spent, and a new sign-in replaces the client's last. */
export interface Completion {
  challengeHash: Buffer;
  tokenHash: Buffer;
  expiresAt: number;
  replacedSessionId: number | undefined;
}

export interface SignUp extends Completion {
  user: NewUser;
  registration: RegistrationResult;
}

export interface SignIn extends Completion {
  passkey: Passkey;
  authentication: AuthenticationResult;
}
