// A passkey signs a text by answering a challenge that is the text's hash.
import { createHash } from 'node:crypto';
import { ApiError, invalidField } from '../../api/errors.ts';
import { nowSeconds } from '../../base/time.ts';
import { explainRefusal } from '../../browser/refusals.ts';
import { readBase64Url } from '../../webauthn/encoding.ts';
import { type PublicKeyCredentialRequestOptionsJSON, WebAuthnError } from '../../webauthn/index.ts';
import type { Accounts } from '../accounts.ts';
import {
  type Assertion,
  credentialsOf,
  requestOptions,
  verifyAssertion,
} from '../ceremonies/authentication.ts';
import type { Ceremony } from '../ceremonies/ceremony.ts';
import { saveChallenge } from '../ceremonies/challenges.ts';
import { accountsFor } from '../ceremonies/study-hooks.ts';
import { someoneElsesCredential } from '../refusals.ts';
import { newToken } from '../secrets.ts';
import type { SignIn } from '../sessions/callers.ts';

const FIELD = 'assertion';
// It is kept for good. The largest signature, of ML-DSA-87, takes about 6,200.
const MAX_RESPONSE_LENGTH = 16 * 1024;
// Extensions are left out, since `appid` would give a signature that no receipt's check accepts.
const FOR_SIGNING = { userVerification: 'required', extensions: undefined } as const;

/** A signature that holds. Spend it with `SignatureConsumer`, in the transaction that does what the text says. */
export interface SignedText extends Assertion {
  text: string;
  /** What was signed and the signature, in canonical base64url. */
  response: { clientDataJSON: string; authenticatorData: string; signature: string };
  lookupHash: string;
  ceremony: Ceremony;
}

/** Never a 401, which apps take for an ended sign-in. All causes share one code, so the message must explain its own. */
export class SignatureMismatch extends ApiError {
  /** For the security log. */
  readonly reason: string;

  constructor({ code, message }: { code: string; message: string }) {
    const explanation = explainRefusal(code, 'signing') ?? message;
    super(403, 'signature_mismatch', `The signature is refused. ${explanation}`, FIELD);
    this.reason = code;
    this.params = { cause: code };
  }
}

export const hashOfText = (text: string): Buffer => createHash('sha256').update(text).digest();

/** @param compose Must put the nonce into its text, or the challenge could be guessed. */
export async function askToSign(
  accounts: Accounts,
  session: SignIn,
  compose: (freshness: { expires: number; nonce: string }) => string,
): Promise<{ options: PublicKeyCredentialRequestOptionsJSON; text: string }> {
  const expires = nowSeconds() + accounts.settings.ceremonyTimeoutSeconds;
  const text = compose({ expires, nonce: newToken() });
  const theirs = await accountsFor(accounts, session.userId, session.inStudy);
  const options = requestOptions(theirs, await credentialsOf(accounts.store, session.userId), {
    challenge: hashOfText(text).toString('base64url'),
    ...FOR_SIGNING,
  });
  await saveChallenge(accounts, session, options.challenge, 'signing', { name: text, expiresAt: expires });
  return { options, text };
}

/** Gives a refusal and does not throw it, since a retry with an idempotency key gets its first result regardless. */
export async function verifySignedText(
  accounts: Accounts,
  ceremony: Ceremony,
  session: SignIn,
  response: unknown,
): Promise<SignedText | ApiError> {
  try {
    return await verify(accounts, ceremony, session, response);
  } catch (error) {
    if (error instanceof ApiError) return error.status === 401 ? new SignatureMismatch(error) : error;
    if (!(error instanceof WebAuthnError)) throw error;
    return error.code.startsWith('malformed_')
      ? new ApiError(400, error.code, error.message, FIELD)
      : new SignatureMismatch(error);
  }
}

async function verify(
  accounts: Accounts,
  ceremony: Ceremony,
  session: SignIn,
  given: unknown,
): Promise<SignedText> {
  const { clientData, credentialId, fields } = ceremony.inspect(given);
  const { challenge } = clientData;
  const { name: text, lookupHash } = await ceremony.open(session, challenge, 'signing');
  const read = (name: string): string =>
    readBase64Url(fields[name], `response.${name}`, 'malformed_response');
  const response = {
    clientDataJSON: read('clientDataJSON'),
    authenticatorData: read('authenticatorData'),
    signature: read('signature'),
  };
  if (Object.values(response).join('').length > MAX_RESPONSE_LENGTH)
    throw invalidField(FIELD, `have at most ${MAX_RESPONSE_LENGTH} characters of signed data and signature`);
  const asked = { challenge, credentialId, ...FOR_SIGNING };
  const assertion = await verifyAssertion(accounts, ceremony, given, asked, ({ id }) => {
    if (id !== session.userId) throw someoneElsesCredential();
  });
  if (text === null || hashOfText(text).toString('base64url') !== challenge)
    throw new SignatureMismatch({ code: 'challenge_mismatch', message: 'Its stored text has been changed.' });
  return { ...assertion, text, response, lookupHash, ceremony };
}
