// The library's options go to a real browser as they are, and its answers come back as they are.
import { generateKeyPairSync } from 'node:crypto';
import { expect, test } from 'vitest';
import { RelyingParty } from '../../src/webauthn/index.ts';
import { openPhone } from '../support/browser.ts';
import { toText } from '../support/ceremonies.ts';

const user = { name: 'ada' };
const ID = 'tessera.localhost';
const ORIGIN = `https://${ID}`;
const U2F_KEY = { protocol: 'u2f', transport: 'usb', hasResidentKey: false, hasUserVerification: false };

async function open(authenticator, settings = {}) {
  const rp = new RelyingParty({ id: ID, name: 'Example', origins: [ORIGIN], ...settings });
  const phone = await openPhone(ORIGIN, authenticator);
  // Answered inside the browser, so nothing goes out.
  await phone.page
    .context()
    .route('**', (route) => route.fulfill({ contentType: 'text/html', body: '<!doctype html>' }));
  await phone.page.goto('/');
  const run = (method, parser, options) =>
    phone.page.evaluate(
      async ([method, parser, options]) =>
        (await navigator.credentials[method]({ publicKey: PublicKeyCredential[parser](options) })).toJSON(),
      [method, parser, options],
    );
  return {
    ...phone,
    async register(input) {
      const options = rp.registrationOptions({ user, ...input });
      return rp.verifyRegistration(await run('create', 'parseCreationOptionsFromJSON', options), options);
    },
    async signIn(credential, input) {
      const options = rp.authenticationOptions({ allowCredentials: [credential], ...input });
      return rp.verifyAuthentication(await run('get', 'parseRequestOptionsFromJSON', options), {
        ...options,
        credential,
      });
    },
  };
}

test('a security key attests, and answers credProps, credProtect, prf and largeBlob', async () => {
  // Chromium's virtual key has credProtect only together with credBlob.
  const key = await open({
    hasCredBlob: true,
    transport: 'usb',
    ctap2Version: 'ctap2_1',
    hasPrf: true,
    hasLargeBlob: true,
  });
  const { credential, attestation, extensions } = await key.register({
    authenticatorSelection: { residentKey: 'required', userVerification: 'required' },
    attestation: 'direct',
    attestationFormats: ['packed'],
    hints: ['security-key'],
    extensions: {
      credProps: true,
      prf: {},
      largeBlob: { support: 'required' },
      credentialProtectionPolicy: 'userVerificationRequired',
    },
  });
  expect(attestation).toEqual({ format: 'packed', type: 'basic', trusted: false });
  expect(extensions).toEqual({
    credProps: { rk: true },
    prf: { enabled: true },
    largeBlob: { supported: true },
    credProtect: 'userVerificationRequired',
  });

  const answer = async (extensions) => (await key.signIn(credential, { extensions })).extensions;
  const { prf } = await answer({ prf: { eval: { first: 'AQ', second: 'Ag' } } });
  expect(prf.results.first).not.toBe(prf.results.second);
  expect(await answer({ prf: { evalByCredential: { [credential.id]: { first: 'Ag' } } } })).toEqual({
    prf: { results: { first: prf.results.second } },
  });
  expect(await answer({ largeBlob: { write: 'AQID' } })).toEqual({ largeBlob: { written: true } });
  expect(await answer({ largeBlob: { read: true } })).toEqual({ largeBlob: { blob: 'AQID' } });
  await expect(key.register({ excludeCredentials: [credential] })).rejects.toThrow(/InvalidStateError/);
});

test('a U2F key attests and signs in', async () => {
  const key = await open(U2F_KEY, { attestation: { formats: ['fido-u2f'] } });
  const { credential, attestation } = await key.register();
  expect(attestation.format).toBe('fido-u2f');
  expect(await key.signIn(credential)).toMatchObject({ userVerified: false, warnings: [] });
});

test('a credential from the U2F API signs in under its AppID', async () => {
  const key = await open(U2F_KEY);
  const appid = `${ORIGIN}/app-id.json`;
  const id = Buffer.alloc(32, 1);
  const { publicKey, privateKey } = generateKeyPairSync('ec', {
    namedCurve: 'P-256',
    publicKeyEncoding: { type: 'spki', format: 'der' },
    privateKeyEncoding: { type: 'pkcs8', format: 'der' },
  });
  await key.devtools.send('WebAuthn.addCredential', {
    authenticatorId: key.authenticatorId,
    credential: {
      credentialId: id.toString('base64'),
      isResidentCredential: false,
      rpId: appid,
      privateKey: privateKey.toString('base64'),
      signCount: 1,
    },
  });
  const stored = { id: toText(id), publicKey: toText(publicKey.subarray(-65)), counter: 1 };
  expect((await key.signIn(stored, { extensions: { appid } })).extensions).toEqual({ appid: true });
});
