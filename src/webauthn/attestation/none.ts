import { unexpected } from '../errors.ts';
import type { CheckedStatement, FormatInput } from './statement.ts';

/** WebAuthn Level 3, section 8.7. */
export function verifyNone({ statement }: FormatInput): CheckedStatement {
  if (statement.size > 0) {
    throw unexpected('malformed_attestation', 'a "none" statement to have 0 members', statement.size);
  }
  return { type: 'none', chain: [] };
}
