import { unexpected } from '../errors.ts';
import type { AttestationInput, VerifiedStatement } from './verifier.ts';

/** WebAuthn Level 3, section 8.7. */
export function verifyNone({ statement }: AttestationInput): VerifiedStatement {
  if (statement.size > 0) {
    throw unexpected('malformed_attestation', 'a "none" statement to have 0 members', statement.size);
  }
  return { type: 'none', trustPath: [] };
}
