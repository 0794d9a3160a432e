import { PasskeyError } from '../../../../src/browser/index.ts';
import { TesseraError } from '../../../../src/client/index.ts';
import { causeOf } from '../../api/errors.ts';

const NOT_ACCEPTED =
  'This site accepts only certain kinds of passkey, and this is not one. Ask its operator which to use.';
const SERVER_PROBLEMS: Record<string, string> = {
  unknown_challenge: 'That took too long, or cookies are blocked. Try again.',
  unknown_credential:
    'This passkey belongs to no account here. It may have been removed. Use another, or a recovery code.',
  credential_exists: 'This passkey is already registered here. Sign in with it, or use another device.',
  untrusted_attestation: NOT_ACCEPTED,
  authenticator_not_allowed: NOT_ACCEPTED,
  format_not_allowed: NOT_ACCEPTED,
};

export function describePasskeyProblem(error: Error): string {
  if (error instanceof TesseraError) {
    if (error.code === 'username_taken') return `${error.message} If it is yours, sign in instead.`;
    return SERVER_PROBLEMS[error.code] ?? causeOf(error);
  }
  return error instanceof PasskeyError ? error.message : `The passkey did not work: ${error.message}`;
}
