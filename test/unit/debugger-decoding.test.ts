import { X509Certificate } from 'node:crypto';
import { decode, encode } from 'cborg';
import { expect, test } from 'vitest';
import { decodeResponse } from '../../src/webauthn/index.ts';
import { AAGUID, CERTIFIED_FORMATS, keyPairOf, middle, registers, signsIn } from '../cases/make.ts';
import { registration, toBytes, toText, withFields } from '../support/ceremonies.ts';
import { mutantsOf } from '../support/mutation.ts';

const made = (format, more = {}) => registers(format, format, undefined, more).response;
const codesOf = ({ problems }) => problems.map(({ code }) => code);

test('a registration decodes to what verification finds, and its layout holds every byte', async () => {
  const overrides = { extensions: { credProtect: 2 }, counter: 7, clientData: { extra: 'kept' } };
  const { response, options, verify } = registration({ device: { synced: true, aaguid: AAGUID }, overrides });
  const { credential } = await verify();
  const decoded = decodeResponse(response);
  expect(decoded).toMatchObject({
    ceremony: 'registration',
    credentialId: credential.id,
    clientData: { challenge: options.challenge, text: expect.stringContaining('"extra":"kept"') },
    authenticatorData: {
      rpId: 'example.com',
      flagsByte: 0xdd,
      flags: { userPresent: true, backedUp: true, hasExtensions: true },
      counter: 7,
      credential: {
        aaguid: AAGUID,
        publicKey: { cose: credential.publicKey, algorithm: -7, jwk: { crv: 'P-256' } },
      },
      extensions: { credProtect: 2 },
    },
    attestation: { format: 'none', certificates: [] },
    reported: { transports: ['internal'] },
    problems: [],
  });
  const { layout } = decoded.authenticatorData;
  expect(layout.map(({ hex }) => hex.length / 2)).toEqual([32, 1, 4, 16, 2, 32, 77, 14]);
  const { authData } = decode(toBytes(response.response.attestationObject));
  expect(layout.map(({ hex }) => hex).join('')).toBe(Buffer.from(authData).toString('hex'));
});

test('an assertion decodes, and its RP ID is found among the parents of its origin', () => {
  const { authenticator, rp } = registration({ device: { origin: 'https://a.b.example.com' } });
  const response = authenticator.authenticate(rp.authenticationOptions());
  expect(decodeResponse(response)).toMatchObject({
    ceremony: 'authentication',
    signature: response.response.signature,
    userHandle: response.response.userHandle,
    authenticatorData: { rpId: 'example.com', counter: 1, flags: { hasCredential: false } },
    problems: [],
  });
});

test.each(CERTIFIED_FORMATS)('the certificates of %s are read as OpenSSL reads them', (format) => {
  const { attestation, problems } = decodeResponse(made(format, { device: { authority: middle } }));
  expect(problems).toEqual([]);
  expect(attestation.certificates.length).toBeGreaterThan(0);
  for (const certificate of attestation.certificates) {
    const peer = new X509Certificate(certificate.pem);
    expect(certificate).toMatchObject({
      subject: (peer.subject ?? '').replaceAll('\n', ', '),
      issuer: peer.issuer.replaceAll('\n', ', '),
      notAfter: new Date(peer.validTo).toISOString(),
      fingerprint: peer.fingerprint256.replaceAll(':', '').toLowerCase(),
      isAuthority: peer.ca,
    });
  }
});

test("each format's own structures are opened", () => {
  const attestationOf = (format) => decodeResponse(made(format)).attestation;
  const extensionOf = (format, name) =>
    attestationOf(format).certificates[0].extensions.find((extension) => extension.name === name).value;
  expect(extensionOf('packed', 'aaguid')).toBe(AAGUID);
  expect(extensionOf('tpm', 'subjectAltName')[0]).toContain('manufacturer=');
  expect(extensionOf('android-key', 'androidKeyDescription').hardware.purposes).toEqual([2]);
  expect(attestationOf('tpm').contents.pubArea.key.crv).toBe('P-256');
  expect(attestationOf('android-safetynet').contents.ctsProfileMatch).toBe(true);
  expect(attestationOf('compound').parts).toHaveLength(2);
});

test('a broken part is named, and the others still decode', () => {
  const noClientData = decodeResponse(withFields(made('packed'), { clientDataJSON: toText('{oops') }));
  expect(codesOf(noClientData)).toEqual(['malformed_client_data']);
  expect(noClientData).toMatchObject({ clientData: { text: '{oops' }, attestation: { format: 'packed' } });

  const badCertificate = decodeResponse(made('packed', { edit: ({ x5c }) => x5c.unshift(Buffer.of(1)) }));
  expect(codesOf(badCertificate)).toEqual(['invalid_certificate']);
  expect(badCertificate.attestation.certificates).toHaveLength(1);

  const append = (_, object) => Object.assign(object, { authData: Buffer.from([...object.authData, 0xff]) });
  const trailing = decodeResponse(made('none', { edit: append }));
  expect(codesOf(trailing)).toEqual(['malformed_authenticator_data']);
  expect(trailing.authenticatorData.credential.publicKey.kind).toBe('P-256');
  expect(trailing.authenticatorData.layout.at(-1)).toEqual({ name: 'Not understood', hex: 'ff' });
});

test('values that JSON cannot hold or print are made safe', () => {
  const deep = JSON.parse(`${'['.repeat(50_000)}${']'.repeat(50_000)}`);
  const attStmt = new Map<unknown, unknown>([
    ['big', 2n ** 63n],
    ['__proto__', 1],
    [1, Number.NaN],
  ]);
  const attestationObject = toText(encode({ fmt: 'odd', attStmt, authData: Buffer.alloc(37) }));
  const response = { ...withFields(made('none'), { attestationObject }), clientExtensionResults: { deep } };
  const printed = JSON.stringify(decodeResponse(response));
  expect(printed).toContain('{"1":"NaN","big":"9223372036854775808","__proto__":1}');
  expect(printed).toContain('["…"]');
});

test.each([undefined, null, 'text', [], {}, { response: 1 }, { response: {} }])(
  '%j is only a problem',
  (given) => {
    expect(codesOf(decodeResponse(given))).toEqual(['malformed_response']);
  },
);

test('no change to a response makes decoding throw, or give anything but JSON', () => {
  const subjects = [
    signsIn('', keyPairOf(-7)),
    ...['tpm', 'android-key'].map((format) => registers('', format)),
  ];
  for (const { response, label } of subjects.flatMap(mutantsOf)) {
    const decoded = decodeResponse(response);
    expect(JSON.parse(JSON.stringify(decoded)), label).toEqual(decoded);
  }
});
