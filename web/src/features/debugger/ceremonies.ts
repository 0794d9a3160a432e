// The debugger's only calls to the authenticator. None uses conditional mediation, and no response leaves the page.
import {
  createPasskey,
  getPasskey,
  PasskeyError,
  signalUnknownCredential,
} from '../../../../src/browser/index.ts';
import { decodeResponse } from '../../../../src/webauthn/index.ts';
import {
  type CreationChoices,
  creationOptions,
  passkeysAt,
  type RequestChoices,
  requestOptions,
} from './options.ts';
import { dropPasskey, type OwnPasskey, rememberPasskey, updatePasskey } from './own-passkeys.ts';
import { type Place, type Report, relyingPartyAt, verdictOf } from './verdict.ts';

export type Run = { options: object } & (
  | { response: object; report: Report }
  | { browserError: PasskeyError }
);

export async function runCreation(place: Place, choices: CreationChoices): Promise<Run> {
  const options = creationOptions(place, choices);
  const response = await ask(createPasskey(options));
  if (response instanceof PasskeyError) return { options, browserError: response };

  const decoded = decodeResponse(response);
  const data = decoded.authenticatorData;
  // Remember the passkey even if verification fails: it is on the device now, and the person must be able to remove it.
  rememberPasskey({
    id: decoded.credentialId ?? response.id,
    name: options.user.name,
    rpId: place.rpId,
    userHandle: options.user.id,
    publicKey: data?.credential?.publicKey.cose ?? '',
    algorithm: data?.credential?.publicKey.algorithm,
    counter: data?.counter ?? 0,
    backupEligible: data?.flags.backupEligible,
    transports: response.response.transports ?? [],
  });
  const { algorithms, userVerification } = choices;
  const rp = relyingPartyAt(place, { algorithms, userVerification });
  const verdict = await verdictOf(() => rp.verifyRegistration(response, { challenge: options.challenge }));
  return { options, response, report: { decoded, verdict, unchecked: [], cautions: [], notes: [] } };
}

export async function runRequest(place: Place, choices: RequestChoices): Promise<Run> {
  const options = requestOptions(place, choices);
  const response = await ask(getPasskey(options));
  if (response instanceof PasskeyError) return { options, browserError: response };

  const decoded = decodeResponse(response);
  const credential = passkeysAt(place).find(({ id }) => id === decoded.credentialId);
  if (!credential)
    throw new Error("The answer came from a passkey that is not the debugger's, and was discarded.");
  const { challenge, allowCredentials, userVerification } = options;
  const expected = {
    challenge,
    allowCredentials,
    userVerification,
    credential,
    userHandle: credential.userHandle,
  };
  const verdict = await verdictOf(async () => {
    const result = await relyingPartyAt(place).verifyAuthentication(response, expected);
    const counter = Math.max(result.counter, credential.counter);
    updatePasskey(credential.id, { counter, backupEligible: result.backupEligible });
    return result;
  });
  const notes = [`Answered by ${credential.name}.`];
  return { options, response, report: { decoded, verdict, unchecked: [], cautions: [], notes } };
}

/** Resolves to whether the browser accepted the signal. The passkey manager decides whether to delete the passkey. */
export function forgetPasskey({ id, rpId }: OwnPasskey): Promise<boolean> {
  dropPasskey(id);
  return signalUnknownCredential({ rpId, credentialId: id }).catch(() => false);
}

/** Gives the response, or the reason why there is none. */
function ask<Response>(ceremony: Promise<Response>): Promise<Response | PasskeyError> {
  return ceremony.catch((error: PasskeyError) => error);
}
