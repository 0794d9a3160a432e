import fc from 'fast-check';
import { expect, test } from 'vitest';
import { TestCertificate } from '../../src/testing/index.ts';
import { WebAuthnError } from '../../src/webauthn/index.ts';
import { authentication, codeOf, registration, toBytes, toText, withFields } from '../support/ceremonies.ts';

const flip = fc.record({ at: fc.nat(), bits: fc.integer({ min: 1, max: 255 }) });
const runs = { seed: 11, numRuns: 300, unbiased: true };

function mutate(response, field, { at, bits }) {
  const bytes = toBytes(response.response[field]);
  bytes[at % bytes.length] ^= bits;
  return withFields(response, { [field]: toText(bytes) });
}

test.each([-7, -8, -257])('no changed byte of a sign-in with algorithm %i is accepted', async (algorithm) => {
  const { response, verify } = await authentication({ device: { algorithm } });
  const fields = fc.constantFrom('clientDataJSON', 'authenticatorData', 'signature', 'userHandle');
  await fc.assert(
    fc.asyncProperty(fields, flip, async (field, change) => {
      await codeOf(() => verify(mutate(response, field, change)));
    }),
    runs,
  );
});

test('a changed byte of a trusted registration is refused, or changes nothing that was signed', async () => {
  const root = new TestCertificate({ isAuthority: true });
  const { response, verify } = registration({
    device: { attestation: [new TestCertificate({ issuer: root })] },
    settings: { attestation: { roots: { packed: [root.pem] }, requireTrusted: true } },
  });
  const honest = await verify();
  await fc.assert(
    fc.asyncProperty(fc.constantFrom('clientDataJSON', 'attestationObject'), flip, async (field, change) => {
      const outcome = await verify(mutate(response, field, change)).catch((error) => error);
      if (!(outcome instanceof WebAuthnError)) expect(outcome).toEqual(honest);
    }),
    { ...runs, numRuns: 1000 },
  );
});
