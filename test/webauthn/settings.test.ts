import { expect, test } from 'vitest';
import { AppAttest, Metadata, RelyingParty, RevocationLists } from '../../src/webauthn/index.ts';
import { codeOf, SETTINGS, toText } from '../support/ceremonies.ts';

const rp = new RelyingParty(SETTINGS);
const pem = (body) => `-----BEGIN CERTIFICATE-----${body}-----END CERTIFICATE-----`;

test.each([
  [{ id: 'https://example.com' }, /must be a domain/],
  [{ id: '127.0.0.1', origins: ['https://127.0.0.1'] }, /IP address/],
  [{ id: 'ample.com' }, /Use "example.com" or a parent/],
  [{ origins: ['https://example.com/login'] }, /Write it as "https:\/\/example.com"/],
  [{ origins: ['https://example.com:443'] }, /Write it as "https:\/\/example.com"/],
  [{ origins: ['http://example.com'] }, /Use https/],
  [{ origins: ['example.com'] }, /must look like/],
  [{ origins: ['android:apk-key-hash:AB:CD'] }, /base64url/],
  [{ origins: 'https://example.com' }, /a list/],
  [{ origins: [] }, /at least one origin/],
  [{ algorithms: [-65535] }, /each algorithm/],
  [{ userVerification: 'always' }, /"required" or/],
  [{ crossOrigin: 'false' }, /true or false/],
  [{ attestation: { roots: { packed: ['text'] } } }, /PEM/],
  [{ attestation: { requireTrust: true } }, /each member of attestation/],
  [{ requireTrusted: true }, /each member of the settings/],
  [{ crossOrigin: false, topOrigins: ['https://shop.example'] }, /no topOrigins/],
  [{ now: Date.now }, /return a Date/],
  [{ origins: ['https://example.org'] }, /declare it in relatedOrigins/],
  [{ id: 'com' }, /many owners share. Use "example.com"/],
  [{ id: 'co.uk', origins: ['https://www.example.co.uk'] }, /Use "example.co.uk"/],
  [{ id: 'herokuapp.com', origins: ['https://mine.herokuapp.com'] }, /Use "mine.herokuapp.com"/],
  [{ relatedOrigins: ['https://example.org/'] }, /Write it as/],
  [{ relatedOrigins: [`android:apk-key-hash:${'A'.repeat(43)}`] }, /is an app/],
  [{ attestation: { roots: { android_key: [] } } }, /the format "android-key"/],
  [{ attestation: { verifiers: { compound: () => undefined } } }, /parts/],
  [{ attestation: { formats: ['compound'] } }, /parts too/],
  [{ attestation: { requireTrusted: true, formats: ['none', 'packed'] } }, /no root to reach/],
  [{ attestation: { requireTrusted: true, formats: ['tpm'], roots: { tpm: [] } } }, /no root to reach/],
  [{ attestation: { requireTrusted: true, allowedAaguids: ['ff'.repeat(16)] } }, /no root to reach/],
  [{ keyCacheSize: -1 }, /from 0 to 1000000/],
  [{ attestation: { roots: ['text'] } }, /attestation.roots to be an object/],
  [{ attestation: { roots: { packed: [pem('AAAA')] } } }, /no valid certificate/],
  [{ attestation: { roots: { packed: [pem('?')] } } }, /base64/],
  [{ attestation: { verifiers: { acme: true } } }, /a function/],
  [{ attestation: { formats: ['Packed'] } }, /each of attestation.formats/],
  [{ attestation: { allowedAaguids: [] } }, /at least one/],
  [{ attestation: { deniedAaguids: ['yubikey'] } }, /32 hexadecimal/],
  [{ attestation: { metadata: { servers: [] } } }, /new Metadata/],
  [{ attestation: { revocationLists: [] } }, /new RevocationLists/],
])('the setting %j is refused, with the fix', (change, message) => {
  expect(() => new RelyingParty({ ...SETTINGS, ...change })).toThrow(
    expect.objectContaining({ code: 'invalid_settings', message: expect.stringMatching(message) }),
  );
});

const appId = 'ABCDE12345.com.example.app';
test.each([
  [AppAttest, { appId: 'com.example.app' }, /team id/],
  [AppAttest, { appId, environment: 'sandbox' }, /"production" or "development"/],
  [AppAttest, { appId, roots: [] }, /at least one/],
  [AppAttest, { appId, validationCategories: ['4'] }, /whole number/],
  [AppAttest, { appId, bundleId: 'x' }, /each member/],
  [Metadata, { servers: ['mds.example'] }, /https or http/],
  [Metadata, { servers: ['https://ada:secret@mds.example'] }, /no user or password.*"https:\/\/mds.example"/],
  [Metadata, { now: () => new Date(Number.NaN) }, /valid/],
  ...[
    [{ statusReports: [{ status: 'revoked' }] }, /such as "REVOKED"/],
    [{ metadataStatement: { description: 'Key', statusReports: [] } }, /beside metadataStatement/],
    [{ description: 'Key', attestationCertificateKeyIdentifiers: ['AB:CD'] }, /40 hexadecimal/],
    [{ attestationRootCertificates: [], statusReports: [] }, /description/],
  ].map(([members, message]) => [
    Metadata,
    { statements: [{ aaguid: 'ff'.repeat(16), ...members }] },
    message,
  ]),
  [RevocationLists, { lists: [Uint8Array.of(0x30, 0x84, 255, 255, 255, 255)] }, /cut short/],
  [Metadata, { roots: [] }, /at least one/],
  [Metadata, { cache: new Map() }, /cache.read/],
  [Metadata, { retryMs: 0 }, /retryMs/],
  [Metadata, { statements: [{ description: 'Key' }] }, /Number 1 .* an aaguid/],
  [Metadata, { statements: [{ aaguid: 'ff'.repeat(16) }] }, /description/],
  [Metadata, { statements: [{ aaguid: 'ff', description: 'Key' }] }, /32 hexadecimal/],
  [
    Metadata,
    { statements: [{ aaguid: 'ff'.repeat(16), description: 'Key', attestationRootCertificates: ['AAAA'] }] },
    /each root/,
  ],
  [Metadata, { statements: [{ aaguid: 'ff'.repeat(16), statusReports: ['REVOKED'] }] }, /each status/],
  [Metadata, { statements: ['statement.json'] }, /JSON/],
  [Metadata, { statements: [Buffer.from('{"description":"Clé"}', 'latin1')] }, /saved as UTF-8/],
  [RevocationLists, { lists: ['vendor.crl'] }, /Number 1 .* DER, or in PEM/],
  [RevocationLists, { lists: [Uint8Array.of(0x30, 0)] }, /parsing failed/],
  [RevocationLists, { lists: ['{}'] }, /"entries"/],
  [RevocationLists, { lists: [new Uint8Array(8 * 1024 * 1024 + 1)] }, /at most 8388608 bytes/],
  [RevocationLists, { servers: [{ url: 'http://crl.example' }] }, /PEM certificate/],
  [RevocationLists, { androidServer: 'http://android.example' }, /https/],
])('the settings of the other classes are checked too, case %#', (Class, settings, message) => {
  expect(() => new Class(settings)).toThrow(
    expect.objectContaining({ code: 'invalid_settings', message: expect.stringMatching(message) }),
  );
});

test.each([
  ['example.co.uk', 'https://a.b.example.co.uk'],
  ['intranet', 'https://intranet'],
  ['localhost', 'http://app.localhost:3000'],
])('the RP ID %s fits %s', (id, origin) => {
  expect(new RelyingParty({ ...SETTINGS, id, origins: [origin] }).authenticationOptions().rpId).toBe(id);
});

test.each([{ formats: ['tpm'] }, { formats: ['packed'], metadata: new Metadata() }])(
  'requireTrusted can work with %j',
  (attestation) => {
    const strict = new RelyingParty({ ...SETTINGS, attestation: { requireTrusted: true, ...attestation } });
    expect(strict.registrationOptions({ user: { name: 'ada' } }).attestationFormats).toEqual(
      attestation.formats,
    );
  },
);

test('related origins are published, whether or not origins repeats them', () => {
  const relatedOrigins = ['https://example.org', 'https://example.net'];
  const related = new RelyingParty({
    ...SETTINGS,
    origins: [...SETTINGS.origins, relatedOrigins[0]],
    relatedOrigins,
  });
  expect(related.relatedOriginsDocument()).toEqual({ origins: relatedOrigins });
});

test.each([
  [{}, 'preferred', false],
  [{ requireResidentKey: true }, 'required', true],
  [{ requireResidentKey: false }, 'preferred', false],
  [{ residentKey: 'discouraged' }, 'discouraged', false],
])(
  '%j keeps residentKey and requireResidentKey in step',
  (authenticatorSelection, residentKey, requireResidentKey) => {
    const options = rp.registrationOptions({ user: { name: 'ada' }, authenticatorSelection });
    expect(options.authenticatorSelection).toMatchObject({ residentKey, requireResidentKey });
  },
);

test('hints and attestation preferences are passed on, or come from the settings', () => {
  const user = { name: 'ada' };
  const hints = ['hybrid', 'security-key'];
  const wishes = { hints, attestation: 'enterprise', attestationFormats: ['tpm', 'compound'] };
  expect(rp.registrationOptions({ user, ...wishes })).toMatchObject(wishes);
  expect(rp.authenticationOptions({ hints })).toMatchObject({ hints });
  const choosy = new RelyingParty({ ...SETTINGS, attestation: { formats: ['packed'] } });
  expect(choosy.registrationOptions({ user })).toMatchObject({
    attestation: 'direct',
    attestationFormats: ['packed'],
  });
  expect(() => choosy.registrationOptions({ user, ...wishes })).toThrow(/attestationFormats to be "packed"/);
});

test('options carry what was asked for', () => {
  const challenge = toText(Buffer.alloc(16, 1));
  const credentials = [{ id: 'AA+/', transports: ['usb'] }, { id: 'AQID' }];
  const descriptors = [
    { type: 'public-key', id: 'AA-_', transports: ['usb'] },
    { type: 'public-key', id: 'AQID' },
  ];
  const strict = new RelyingParty({ ...SETTINGS, algorithms: [-7], attestation: { requireTrusted: true } });
  const authenticatorSelection = { residentKey: 'required', authenticatorAttachment: 'platform' };
  const user = { id: 'AQ', name: 'ada' };
  expect(
    strict.registrationOptions({ user, challenge, excludeCredentials: credentials, authenticatorSelection }),
  ).toStrictEqual({
    rp: { id: 'example.com', name: 'Example' },
    user: { ...user, displayName: 'ada' },
    challenge,
    timeout: 300_000,
    pubKeyCredParams: [{ type: 'public-key', alg: -7 }],
    excludeCredentials: descriptors,
    authenticatorSelection: {
      ...authenticatorSelection,
      requireResidentKey: true,
      userVerification: 'preferred',
    },
    attestation: 'direct',
  });
  expect(
    rp.authenticationOptions({
      challenge,
      timeout: 5,
      allowCredentials: credentials,
      userVerification: 'required',
    }),
  ).toStrictEqual({
    rpId: 'example.com',
    challenge,
    timeout: 5,
    allowCredentials: descriptors,
    userVerification: 'required',
  });
});

test.each([
  undefined,
  {},
  { user: { name: '' } },
  { user: { name: 'ada', id: toText(Buffer.alloc(65)) } },
  { user: { name: 'ada' }, challenge: toText(Buffer.alloc(15)) },
  { user: { name: 'ada' }, timeout: 0 },
  { user: { name: 'ada' }, userVerification: 'required' },
  { user: { name: 'ada' }, excludeCredentials: ['AQID'] },
  { user: { name: 'ada' }, authenticatorSelection: { residentKey: true } },
  { user: { name: 'ada' }, authenticatorSelection: { residentKey: 'preferred', requireResidentKey: true } },
  { user: { name: 'ada' }, authenticatorSelection: { residentKey: 'required', requireResidentKey: false } },
  { user: { name: 'ada' }, hints: ['phone'] },
  { user: { name: 'ada' }, attestation: 'packed' },
  { user: { name: 'ada' }, attestationFormats: ['acme'] },
])('bad registration options, case %#, are refused', async (input) => {
  expect(await codeOf(() => rp.registrationOptions(input))).toBe('invalid_argument');
});
