import {
  type DecodedResponse,
  decodeResponse,
  type RelyingPartySettings,
  type StoredCredential,
  SUPPORTED_ALGORITHM_IDS,
} from '../../../../src/webauthn/index.ts';
import { cautionsAboutCounter, cautionsAboutResponse, cautionsAboutUserHandle } from './cautions.ts';
import { readPaste } from './read-paste.ts';
import { isRelatedOrigin, type Report, relyingPartyAt, type Verdict, verdictOf } from './verdict.ts';

const CERTIFIED_FORMATS = ['packed', 'tpm', 'android-key', 'android-safetynet', 'apple', 'fido-u2f'];
const KEY_FAULTS = ['invalid_public_key', 'unsupported_algorithm'];

export const NO_EXPECTATIONS = {
  challenge: '',
  origin: '',
  rpId: '',
  publicKey: '',
  userHandle: '',
  counter: '',
  roots: '',
  time: '',
  requiresVerification: false,
  allowsFrame: false,
  isConditional: false,
};
export type Expectations = typeof NO_EXPECTATIONS;

/** A key that an assertion may be checked with. `source` ends the sentence "The public key is …". */
export interface KnownKey {
  source: string;
  credential: StoredCredential & { userHandle?: string };
}

export async function checkPaste(text: string, typed: Expectations, keys: KnownKey[]): Promise<Report> {
  const response = readPaste(text);
  const decoded = decodeResponse(response);
  const { clientData, authenticatorData } = decoded;
  const unchecked: string[] = [];
  const cautions: string[] = [];
  const notes: string[] = [];
  const report = (verdict: Verdict): Report => ({ decoded, verdict, unchecked, cautions, notes });
  function expectation(name: string, given: string, own = ''): string {
    if (tidy(given) === '') unchecked.push(name);
    return tidy(given) || own;
  }

  // Missing expectations are taken from the client data and the authenticator data, so both must have been decoded.
  const [problem] = decoded.problems;
  if (problem && (!clientData?.challenge || !authenticatorData))
    return report({ outcome: 'refused', ...problem });
  if (!decoded.ceremony) {
    const message = 'Expected "attestationObject", or "authenticatorData" and "signature", but got neither.';
    return report({ outcome: 'refused', code: 'malformed_response', message });
  }

  if (!crypto.subtle)
    return report(unjudged('Browsers can verify signatures only at an https address or localhost.'));

  const challenge = expectation('challenge', typed.challenge, clientData?.challenge);
  const origin = expectation('origin', typed.origin, clientData?.origin);
  const place = { origin, rpId: expectation('RP ID', typed.rpId, authenticatorData?.rpId) };
  if (place.rpId === '')
    return report(unjudged('This origin does not tell the RP ID. Type it under Expectations.'));
  if (isRelatedOrigin(place)) {
    notes.push(
      `The origin is outside the RP ID. Browsers allow that only if ${place.rpId} lists it as a related origin.`,
    );
  }
  if (typed.allowsFrame && clientData?.topOrigin) unchecked.push('top origin');
  cautions.push(...cautionsAboutResponse(response, decoded));
  const rp = () => relyingPartyAt(place, settingsFor(typed, decoded));

  if (decoded.ceremony === 'registration') {
    const mediation = typed.isConditional ? 'conditional' : undefined;
    return report(await verdictOf(() => rp().verifyRegistration(response, { challenge, mediation })));
  }

  const key = keyFor(decoded, typed, keys);
  if (typeof key === 'string') return report(unjudged(key));
  notes.push(`The public key is ${key.source}.`);
  const known = keys.map(({ credential }) => credential).filter(({ id }) => id === decoded.credentialId);
  if (known.length === 0)
    notes.push('The credential id is not checked: a server must have stored that key under it.');
  // A registration does not hold the user handle, so the key that is used may lack one that another source has.
  const userHandle = tidy(typed.userHandle) || known.find((each) => each.userHandle)?.userHandle;
  cautions.push(...cautionsAboutUserHandle(decoded.userHandle, userHandle));
  const counter = tidy(typed.counter);
  if (counter === '') {
    notes.push('The counter is not checked, since no stored one was typed.');
    cautions.push(...cautionsAboutCounter(decoded, known[0]?.counter));
  }
  const credential = { ...key.credential, counter: Number(counter) };
  const verdict = await verdictOf(() =>
    rp().verifyAuthentication(response, { challenge, credential, userHandle }),
  );
  // An assertion carries no public key, so an invalid key is no reason to call the assertion itself refused.
  const isKeyAtFault = verdict.outcome === 'refused' && KEY_FAULTS.includes(verdict.code);
  return report(isKeyAtFault ? { ...verdict, outcome: 'unjudged' } : verdict);
}

/** The key of a pasted registration, for an assertion that is pasted later. */
export function keyOfRegistration({
  ceremony,
  authenticatorData: data,
}: DecodedResponse): KnownKey | undefined {
  if (ceremony !== 'registration' || !data?.credential) return undefined;
  const { id, publicKey } = data.credential;
  return {
    source: 'that of the registration pasted before',
    credential: {
      id,
      publicKey: publicKey.cose,
      counter: data.counter,
      backupEligible: data.flags.backupEligible,
    },
  };
}

/** Strips the quotation marks and the comma that come along when a value is copied out of JSON. */
const tidy = (typed: string): string => typed.trim().replace(/^["']|["'],?$/g, '');
const unjudged = (message: string): Verdict => ({ outcome: 'unjudged', message });

/** The key to verify an assertion with, or a message that says why there is none. */
function keyFor(
  { credentialId: id = '' }: DecodedResponse,
  typed: Expectations,
  keys: KnownKey[],
): KnownKey | string {
  const publicKey = tidy(typed.publicKey).replace(/\s/g, '');
  // Base64 of DER starts with M, and that of a COSE map never does.
  if (/^(M|-----)/.test(publicKey))
    return 'That public key is SPKI or PEM. Type the COSE key, or paste the registration first.';
  if (publicKey) return { source: 'the one typed', credential: { id, publicKey, counter: 0 } };
  return (
    keys.find(({ credential }) => credential.id === id) ??
    'The signature needs the public key of this credential id. Paste its registration first, or type the key under Expectations.'
  );
}

function settingsFor(typed: Expectations, { clientData }: DecodedResponse): Partial<RelyingPartySettings> {
  const roots = typed.roots.trim() === '' ? [] : CERTIFIED_FORMATS.map((format) => [format, [typed.roots]]);
  return {
    algorithms: SUPPORTED_ALGORITHM_IDS,
    userVerification: typed.requiresVerification ? 'required' : 'preferred',
    crossOrigin: typed.allowsFrame,
    topOrigins: typed.allowsFrame && clientData?.topOrigin ? [clientData.topOrigin] : [],
    attestation: { roots: Object.fromEntries(roots) },
    now: () => (typed.time ? new Date(`${typed.time}Z`) : new Date()),
  };
}
