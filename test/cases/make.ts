// Cases are plain JSON, so that every runtime can run them. See test/support/run-case.ts.
import { decode, encode } from 'cborg';
import { generateKeyPair, SoftwareAuthenticator, TestCertificate } from '../../src/testing/index.ts';
import { SUPPORTED_ALGORITHM_IDS } from '../../src/webauthn/index.ts';
import { SETTINGS, toBytes, toText, withFields } from '../support/ceremonies.ts';

export const NOW = '2030-01-01T00:00:00Z';
export const AAGUID = '00112233-4455-6677-8899-aabbccddeeff';
export const OTHER_AAGUID = 'ffffffff-0000-0000-0000-ffffffffffff';
export const CERTIFIED_FORMATS = ['packed', 'tpm', 'android-key', 'android-safetynet', 'apple', 'fido-u2f'];

export const authority = (options = {}) => new TestCertificate({ isAuthority: true, ...options });
export const root = authority({ subject: { CN: 'Root' } });
export const middle = authority({ issuer: root });
export const hex = (digits: string) => Buffer.from(digits, 'hex');

const keyPairs = new Map();
/** RSA keys are slow to make, so cases share them. */
export function keyPairOf(algorithm: number, use = 'credential') {
  const name = `${use} ${algorithm}`;
  if (!keyPairs.has(name)) keyPairs.set(name, generateKeyPair(algorithm));
  return keyPairs.get(name);
}

/** @param saying Part of the message, which tells apart the checks that share a code. */
export const refused = (code: string, saying = '') => ({ code, saying });
export const invalid = (saying) => refused('invalid_attestation', saying);
export const malformed = (saying) => refused('malformed_attestation', saying);
export const gives = (result) => ({ result });
export const attests = (attestation) => gives({ attestation });
export const TRUSTED = attests({ trusted: true, root: root.pem });
export const UNTRUSTED = attests({ trusted: false });

const CHALLENGE = toText(Buffer.alloc(32, 7));
const CREATION = { challenge: CHALLENGE, rp: { id: SETTINGS.id }, user: { id: 'AQID' } };
const BASE = { ...SETTINGS, algorithms: SUPPORTED_ALGORITHM_IDS };
const ROOTS = Object.fromEntries(CERTIFIED_FORMATS.map((format) => [format, [root.pem]]));

function makeAuthenticator(device) {
  const defaults = { origin: SETTINGS.origins[0], aaguid: AAGUID, authority: root, now: () => new Date(NOW) };
  return new SoftwareAuthenticator({ ...defaults, ...device });
}

/** A valid registration under `root`, with whatever one case wants different. `edit` changes it after signing. */
export function registers(name, attestation, outcome, { device, policy, edit, world, ...overrides } = {}) {
  let response = makeAuthenticator({ attestation, ...device }).register(CREATION, overrides);
  if (edit) {
    const object = decode(toBytes(response.response.attestationObject));
    edit(object.attStmt, object);
    response = withFields(response, { attestationObject: toText(encode(object)) });
  }
  const settings = { ...BASE, attestation: { roots: ROOTS, ...policy } };
  return {
    name,
    step: 'register',
    now: NOW,
    settings,
    response,
    expected: { challenge: CHALLENGE },
    outcome,
    ...world,
  };
}

/** A valid sign-in with that key. `signature` changes it after signing. */
export function signsIn(name, keyPair, outcome, { signature = (valid) => valid, stored, world } = {}) {
  const authenticator = makeAuthenticator({});
  const { id } = authenticator.register(CREATION, { keyPair });
  const valid = authenticator.authenticate({ challenge: CHALLENGE, rpId: SETTINGS.id });
  const response = withFields(valid, { signature: toText(signature(toBytes(valid.response.signature))) });
  const expected = {
    challenge: CHALLENGE,
    credential: { id, publicKey: toText(keyPair.cose), counter: 0, ...stored },
  };
  return { name, step: 'authenticate', now: NOW, settings: BASE, response, expected, outcome, ...world };
}

export const flipLast = (bytes) => Buffer.from(bytes).with(-1, bytes.at(-1) ^ 1);
/** For `edit`: changes one member of the statement, or removes it. */
export const member = (name, change?) => (statement) => {
  if (change) statement[name] = change(statement[name]);
  else delete statement[name];
};
