import { expect, test } from 'vitest';
import { RelyingParty } from '../../src/webauthn/index.ts';
import { codeOf, SETTINGS, toText } from '../support/ceremonies.ts';

const rp = new RelyingParty(SETTINGS);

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
])('the setting %j is refused, with the fix', (change, message) => {
  expect(() => new RelyingParty({ ...SETTINGS, ...change })).toThrow(
    expect.objectContaining({ code: 'invalid_settings', message: expect.stringMatching(message) }),
  );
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
])('bad registration options, case %#, are refused', async (input) => {
  expect(await codeOf(() => rp.registrationOptions(input))).toBe('invalid_argument');
});
