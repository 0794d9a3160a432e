import { Tagged } from 'cborg';
import { describe, expect, test } from 'vitest';
import { authentication, codeOf, registration, toBytes, toText, withFields } from '../support/ceremonies.ts';

const FRAMED = { crossOrigin: true, topOrigin: 'https://shop.example' };
const ANDROID = `android:apk-key-hash:${'A'.repeat(43)}`;

describe.each([
  ['registration', registration, 'webauthn.get'],
  ['authentication', authentication, 'webauthn.create'],
])('%s', (_name, ceremony, otherType) => {
  test.each([
    ['type_mismatch', { clientData: { type: otherType } }],
    ['challenge_mismatch', { clientData: { challenge: toText(Buffer.alloc(32)) } }],
    ['origin_mismatch', { clientData: { origin: 'https://example.com.evil.example' } }],
    ['origin_mismatch', { clientData: { origin: 'https://www.example.com' } }],
    ['origin_mismatch', { clientData: { origin: 'http://example.com' } }],
    ['origin_mismatch', { clientData: { origin: ANDROID } }],
    ['cross_origin_not_allowed', { clientData: { crossOrigin: true } }],
    ['cross_origin_not_allowed', { clientData: { topOrigin: FRAMED.topOrigin } }],
    ['top_origin_mismatch', { clientData: FRAMED }, { crossOrigin: true }],
    ['top_origin_mismatch', { clientData: FRAMED }, { topOrigins: ['https://other.example'] }],
    ['cross_origin_not_allowed', { clientData: { crossOrigin: true } }, { topOrigins: [FRAMED.topOrigin] }],
    ['rp_id_mismatch', { rpId: 'www.example.com' }],
    ['user_not_present', { flags: { userPresent: false } }],
    ['user_not_verified', { flags: { userVerified: false } }, { userVerification: 'required' }],
    ['user_not_verified', { flags: { userVerified: false } }, {}, { userVerification: 'required' }],
    ['invalid_backup_flags', { flags: { backedUp: true } }],
    ['malformed_authenticator_data', { flags: { hasExtensions: true } }],
    ['malformed_authenticator_data', { flags: { hasExtensions: false }, extensions: { credProtect: 1 } }],
    [
      'malformed_authenticator_data',
      { extensions: { deep: JSON.parse(`${'['.repeat(32)}${']'.repeat(32)}`) } },
    ],
    ['malformed_authenticator_data', { extensions: { long: Array(998).fill(0) } }],
    ['malformed_client_data', { clientData: { type: 1 } }],
    ['malformed_client_data', { clientData: { origin: undefined } }],
    ['malformed_client_data', { clientData: { challenge: '' } }],
    ['malformed_client_data', { clientData: { crossOrigin: 'true' } }],
    ['malformed_client_data', { clientData: { topOrigin: 1 } }],
    ['invalid_argument', {}, {}, { challenge: undefined }],
    ['invalid_argument', {}, {}, { userVerification: true }],
  ])('%s: %j', async (code, overrides, settings = {}, expected = {}) => {
    expect(await codeOf((await ceremony({ overrides, settings, expected })).verify)).toBe(code);
  });

  test.each([
    ['unknown client data members', { clientData: { tokenBinding: 'unused', other: [{}] } }],
    ['unknown extension outputs', { extensions: { future: { nested: [1] } } }],
    [
      'extension outputs 32 deep',
      { extensions: { a: [[]], deep: JSON.parse(`${'['.repeat(31)}${']'.repeat(31)}`) } },
    ],
    ['a tagged extension output', { extensions: { future: new Tagged(24, Buffer.of(1)) } }],
    [
      'a related origin',
      { clientData: { origin: 'https://example.org' } },
      { relatedOrigins: ['https://example.org'] },
    ],
    ['an allowed frame', { clientData: { crossOrigin: true } }, { crossOrigin: true }],
    ['an allowed framing page', { clientData: FRAMED }, { topOrigins: [FRAMED.topOrigin] }],
    [
      'a configured Android app',
      { clientData: { origin: ANDROID } },
      { origins: ['https://example.com', ANDROID] },
    ],
  ])('accepts %s', async (_case, overrides, settings = {}) => {
    expect((await (await ceremony({ overrides, settings })).verify()).userVerified).toBe(true);
  });

  test('accepts and reports an unverified user by default', async () => {
    const { verify } = await ceremony({ overrides: { flags: { userVerified: false } } });
    expect((await verify()).userVerified).toBe(false);
  });

  test('padded and standard base64 give the same result', async () => {
    const { response, verify } = await ceremony();
    const standard = (value) => (typeof value === 'string' ? toBytes(value).toString('base64') : value);
    const fields = Object.fromEntries(
      Object.entries(response.response).map(([name, value]) => [name, standard(value)]),
    );
    expect(await verify({ ...withFields(response, fields), rawId: standard(response.rawId) })).toEqual(
      await verify(),
    );
  });

  test.each([
    ['malformed_response', () => null],
    ['malformed_response', () => ({ response: [] })],
    ['malformed_response', (valid) => ({ ...valid, type: 'password' })],
    ['malformed_response', (valid) => withFields(valid, { clientDataJSON: 'not base64!' })],
    ['malformed_response', (valid) => withFields(valid, { clientDataJSON: 'A'.repeat(200_000) })],
    ['malformed_client_data', (valid) => withFields(valid, { clientDataJSON: toText('{') })],
    ['malformed_client_data', (valid) => withFields(valid, { clientDataJSON: toText('null') })],
    ['malformed_response', (valid) => ({ ...valid, rawId: 'AAAA' })],
    ['credential_id_mismatch', (valid) => ({ ...valid, id: 'AAAA', rawId: 'AAAA' })],
  ])('%s: broken envelope %#', async (code, change) => {
    const { response, verify } = await ceremony();
    expect(await codeOf(() => verify(change(response)))).toBe(code);
  });
});
