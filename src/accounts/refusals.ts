import { ApiError } from '../api/errors.ts';
import { quote } from '../base/quote.ts';
import type { WebAuthnError } from '../webauthn/index.ts';

export const usernameTaken = (username: string): ApiError =>
  new ApiError(409, 'username_taken', `The username "${username}" is taken.`, 'username').withParams({
    username,
  });

export const credentialExists = (): ApiError =>
  new ApiError(409, 'credential_exists', 'This passkey is already registered.');

export const unknownChallenge = (): ApiError =>
  new ApiError(
    401,
    'unknown_challenge',
    'The challenge has expired, has been used, or was asked for with another cookie. Ask for a new one.',
  );

export const unknownCredential = (): ApiError =>
  new ApiError(401, 'unknown_credential', 'This passkey belongs to no account here.');

export const someoneElsesCredential = (): ApiError =>
  new ApiError(401, 'credential_not_allowed', 'This passkey does not belong to the account that was named.');

export function refusedResponse({ code, message }: WebAuthnError): ApiError {
  return new ApiError(code.startsWith('malformed_') ? 400 : 401, code, message);
}

export const notSignedIn = (): ApiError => new ApiError(401, 'not_signed_in', 'You are not signed in.');

/** @param what The kind of thing that was not found, such as `passkey`. */
export const notFoundInAccount = (what: string, code: string): ApiError =>
  new ApiError(404, code, `Your account has no such ${what}.`);

/** For an app's own code, which has passed a wrong id. */
export const noSuchUser = (id: unknown): ApiError =>
  new ApiError(404, 'user_not_found', `No account has the id ${quote(id)}.`);
