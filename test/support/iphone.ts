import { createHash } from 'node:crypto';
import { SoftwareAppAttest, TestCertificate } from '../../src/testing/index.ts';
import { type Caller, ok } from './caller.ts';

export const APP_ID = 'ABCDE12345.com.example.pay';

const authority = new TestCertificate({ isAuthority: true });
const sha256 = (text: string) => createHash('sha256').update(text).digest('base64url');

/** The settings of a site that trusts these phones in place of Apple's. */
export const WITH_IOS_APP = {
  iosApps: ['ABCDE12345.com.example.other', APP_ID],
  appAttest: { roots: [authority.pem] },
};

/** One install of the iOS app, doing what docs/reference/native-apps.md says. */
export function iphoneOf(person: Caller, options = {}) {
  const key = new SoftwareAppAttest({ appId: APP_ID, authority, ...options });
  const { keyId } = key.attestKey(sha256(''));
  const newChallenge = async (caller = person) =>
    (await ok(caller.post('/me/app-attest/challenge'))).challenge;
  async function enrolment(caller = person) {
    const challenge = await newChallenge(caller);
    return { keyId, challenge, attestation: key.attestKey(sha256(challenge)).attestation };
  }
  return {
    keyId,
    enrolment,
    enrol: async (caller = person) => caller.post('/me/app-attest', await enrolment(caller)),
    /** The request's field that signs for these others. */
    async sign(fields: object, caller = person) {
      const clientData = JSON.stringify({ challenge: await newChallenge(caller), ...fields });
      return {
        appAttestAssertion: {
          keyId,
          clientData,
          assertion: key.generateAssertion(sha256(clientData)).assertion,
        },
      };
    },
  };
}
