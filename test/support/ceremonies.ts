import { expect } from 'vitest';
import { SoftwareAuthenticator } from '../../src/testing/index.ts';
import { RelyingParty, WebAuthnError } from '../../src/webauthn/index.ts';

export const SETTINGS = { id: 'example.com', name: 'Example', origins: ['https://example.com'] };

export const toBytes = (base64url: string) => Buffer.from(base64url, 'base64url');
export const toText = (bytes) => Buffer.from(bytes).toString('base64url');
export const withFields = (credential, fields) => ({
  ...credential,
  response: { ...credential.response, ...fields },
});

/** A valid registration, with whatever one test wants different. */
export function registration({ settings = {}, device = {}, overrides = {}, expected = {} } = {}) {
  const rp = new RelyingParty({ ...SETTINGS, ...settings });
  const authenticator = new SoftwareAuthenticator({ origin: SETTINGS.origins[0], ...device });
  const options = rp.registrationOptions({ user: { name: 'ada' } });
  const response = authenticator.register(options, overrides);
  const verify = (sent = response) =>
    rp.verifyRegistration(sent, { challenge: options.challenge, ...expected });
  return { rp, authenticator, options, response, verify };
}

/** A valid sign-in with a credential that was registered before, with whatever one test wants different. */
export async function authentication({
  settings = {},
  device = {},
  overrides = {},
  stored = {},
  expected = {},
} = {}) {
  const {
    rp,
    authenticator,
    options: { user },
    verify: register,
  } = registration({ settings, device });
  const credential = JSON.parse(JSON.stringify({ ...(await register()).credential, ...stored }));
  const options = rp.authenticationOptions();
  const response = authenticator.authenticate(options, overrides);
  const verify = (sent = response) =>
    rp.verifyAuthentication(sent, {
      challenge: options.challenge,
      credential,
      userHandle: user.id,
      ...expected,
    });
  return { response, verify };
}

/** The code with which a step fails. Any other outcome fails the test. */
export async function codeOf(step) {
  const outcome = await Promise.resolve()
    .then(() => step())
    .catch((error) => error);
  expect(outcome).toBeInstanceOf(WebAuthnError);
  return outcome.code;
}
