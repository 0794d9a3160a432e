// Compares our verdicts with those of @simplewebauthn/server, on valid ceremonies and on their mutants.
import { afterAll, beforeEach, expect, test, vi } from 'vitest';
import * as peer from '../../peers/simplewebauthn/index.js';
import * as library from '../../src/webauthn/index.ts';
import { CERTIFIED_FORMATS, NOW, root } from '../cases/make.ts';
import { toBytes } from '../support/ceremonies.ts';
import { mutantsOf, SUBJECTS } from '../support/mutation.ts';
import { caseRunner } from '../support/run-case.ts';

const runCase = caseRunner(library);
// The peer would fetch revocation lists.
const fetch = vi.fn(() => Promise.reject(new Error('Tests use no network.')));
vi.stubGlobal('fetch', fetch);
beforeEach(() => {
  vi.setSystemTime(new Date(NOW));
});
afterAll(() => expect(fetch).not.toHaveBeenCalled());
for (const identifier of CERTIFIED_FORMATS)
  peer.SettingsService.setRootCertificates({ identifier, certificates: [root.pem] });

async function askPeer({ step, settings, response, expected: { challenge, credential } }) {
  const shared = {
    response,
    expectedChallenge: challenge,
    expectedOrigin: settings.origins,
    expectedRPID: settings.id,
    requireUserVerification: false,
  };
  const verdict =
    step === 'register'
      ? peer.verifyRegistrationResponse(shared)
      : peer.verifyAuthenticationResponse({
          ...shared,
          credential: { ...credential, publicKey: new Uint8Array(toBytes(credential.publicKey)) },
        });
  return verdict.then(
    ({ verified }) => (verified ? undefined : 'not verified'),
    (error) => String(error),
  );
}

const BEYOND_THE_PEER = {
  'a sign-in with -9': /alg value of -9/,
  'a sign-in with -51': /alg value of -51/,
  'a sign-in with -52': /alg value of -52/,
  'a sign-in with -19': /invalid alg -19/,
  'a sign-in with -53': /invalid alg -53/,
  compound: /Unsupported Attestation Format/,
};
const DIFFERENCES = [
  {
    why: 'The peer ignores the tags and lengths around an ECDSA signature, and anything after it.',
    parts: ['signature', 'sig'],
    weSay: /^invalid_(signature|attestation): Expected a signature/,
  },
  {
    why: "The peer does not check a certificate's outer tag, second algorithm or the form of its signature.",
    parts: ['certificate wrapping'],
    weSay: /^invalid_certificate/,
  },
  {
    why: "The peer's CBOR decoder takes a length that runs past the end, and ignores bytes after the end.",
    parts: ['framing'],
    weSay: /^malformed_attestation/,
  },
  {
    why: "The peer's base64 decoder takes foreign characters and spare bits in SafetyNet's signature.",
    parts: ['response'],
    weSay: /^malformed_attestation: .* three base64url parts/,
  },
  {
    why: "The peer does not check a U2F credential's key, so it stores one that can never sign in.",
    parts: ['unsigned U2F data'],
    weSay: /^(invalid_public_key|malformed_authenticator_data)/,
  },
  {
    why: 'The peer wants a U2F AAGUID of zeros. The specification does not, and its own test vector has another.',
    parts: ['unsigned U2F data'],
    peerSays: /AAGUID/,
  },
  {
    why: 'ES256 has become ESP256, the same algorithm under an id that the peer lacks.',
    parts: ['unsigned U2F data'],
    peerSays: /public key alg "-9"/,
  },
];

const isExplained = (part, ours, theirs) =>
  DIFFERENCES.some(
    ({ parts, weSay, peerSays }) =>
      parts.includes(part) && (ours ? weSay?.test(ours) : peerSays?.test(theirs)),
  );

// Whether the peer has ML-DSA depends on the version of Node.
const subjects = SUBJECTS.filter(({ name }) => !/-(48|49|50)$/.test(name)).map((subject) => [
  subject.name,
  subject,
]);

test.each(subjects.filter(([name]) => name in BEYOND_THE_PEER))(
  'only we accept %s',
  async (name, subject) => {
    expect(await runCase(subject)).toHaveProperty('result');
    expect(await askPeer(subject)).toMatch(BEYOND_THE_PEER[name]);
  },
);

test.each(subjects.filter(([name]) => !(name in BEYOND_THE_PEER)))(
  '%s: each difference has its explanation',
  async (_name, subject) => {
    expect(await askPeer(subject)).toBeUndefined();
    const unexplained = [];
    for (const mutant of mutantsOf(subject)) {
      const { result, code, message } = await runCase(mutant);
      const ours = result ? undefined : `${code}: ${message}`;
      const theirs = await askPeer(mutant);
      if (!ours !== !theirs && !isExplained(mutant.part, ours, theirs))
        unexplained.push({ mutant: mutant.label, ours, theirs });
    }
    expect(unexplained).toEqual([]);
  },
);
