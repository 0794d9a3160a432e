import type { CborMap } from '../cbor.ts';
import type { VerificationKey } from '../crypto/index.ts';
import type { AttestationType, CredentialRecord } from '../types.ts';

export interface AttestationInput {
  /** The decoded `attStmt`. */
  statement: CborMap;
  authenticatorData: Uint8Array;
  clientDataHash: Uint8Array;
  credential: Readonly<CredentialRecord>;
  credentialKey: VerificationKey;
}

export interface VerifiedStatement {
  type: AttestationType;
  /** DER certificates, the attesting one first. The relying party validates the path and looks for its root. */
  trustPath: Uint8Array[];
  /** Object identifiers of the first certificate's extensions that the verifier has checked. They may be critical. */
  checkedExtensions?: readonly string[];
}

/** One format's verification procedure. It throws to refuse the statement. */
export type AttestationVerifier = (input: AttestationInput) => VerifiedStatement | Promise<VerifiedStatement>;
