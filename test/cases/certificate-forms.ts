// Certificates whose key or signature is labelled or wrapped in an odd way.
import * as der from '../../src/testing/der.ts';
import { TestCertificate } from '../../src/testing/index.ts';
import { Der } from '../../src/webauthn/x509/der.ts';
import {
  attests,
  authority,
  hex,
  invalid,
  keyPairOf,
  member,
  refused,
  registers,
  root,
  UNTRUSTED,
} from './make.ts';

const MGF1_WITH_SHA256 = '2a864886f70d010108300d0609608648016503040201';
const pssRoot = authority({ keyPair: keyPairOf(-37) });

/** Signs the certificate anew, as before, but with both copies of its algorithm naming this mask. */
function claimingMask(name, mask, outcome) {
  const relabel = (leaf) => {
    const changed = hex(Buffer.from(leaf).toString('hex').replaceAll(MGF1_WITH_SHA256, mask));
    const [body, algorithm] = Der.parse(changed)
      .items()
      .map(({ encoded }) => encoded);
    return der.sequence(body, algorithm, der.bits(pssRoot.keyPair.sign(body)));
  };
  return registers(`a PSS certificate with ${name}`, 'packed', outcome, {
    device: { authority: pssRoot },
    policy: { roots: { packed: [pssRoot.pem] } },
    edit: member('x5c', (x5c) => x5c.map(relabel)),
  });
}

function withOneTrailingZeroBit() {
  for (;;) {
    const certificate = new TestCertificate({ issuer: root });
    if (certificate.der.at(-1) % 4 === 2) return certificate;
  }
}

const ed25519 = keyPairOf(-8);
const labelledEd448 = der.sequence(
  der.sequence(der.oid('1.3.101.113')),
  der.bits(ed25519.spki.subarray(-32)),
);

export default [
  claimingMask('its true mask', MGF1_WITH_SHA256, attests({ trusted: true })),
  claimingMask('a mask of another hash', MGF1_WITH_SHA256.replace(/01$/, '02'), UNTRUSTED),
  claimingMask('another mask function', MGF1_WITH_SHA256.replace('010108', '010109'), UNTRUSTED),
  registers(
    'unused bits in an ECDSA signature',
    [withOneTrailingZeroBit()],
    refused('invalid_certificate', 'inside a byte'),
    {
      edit: member('x5c', ([leaf]) => [leaf.with(-Der.parse(leaf).at(2).content.length, 1)]),
    },
  ),
  registers("the credential key's bytes under another kind", 'apple', invalid("credential's key"), {
    keyPair: ed25519,
    certificate: { keyPair: { ...ed25519, spki: labelledEd448 } },
  }),
];
