// Compares our verdicts with those of @simplewebauthn/server, on valid ceremonies and on their mutants.
import { afterAll, expect, test, vi } from 'vitest';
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
vi.setSystemTime(new Date(NOW));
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

test.each(SUBJECTS.map((subject) => [subject.name, subject]))(
  '%s',
  async (_name, subject) => {
    const lacks = await askPeer(subject);
    if (lacks) return console.log('LACKS', subject.name, lacks);
    for (const mutant of mutantsOf(subject)) {
      const ours = await runCase(mutant);
      const theirs = await askPeer(mutant);
      if (!ours.result !== !!theirs)
        console.log('DIFF', mutant.label, '|', ours.code, ours.message, '|', theirs);
    }
  },
  500000,
);
