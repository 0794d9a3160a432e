import { createHash } from 'node:crypto';
import { formatStatement } from '../../src/receipts/statement.ts';
import { SoftwareAuthenticator } from '../../src/testing/index.ts';
import { RelyingParty } from '../../src/webauthn/index.ts';

export const STATEMENT = {
  version: 1,
  rpId: 'pay.example',
  payer: { id: 1, username: 'ada' },
  payee: { id: 2, username: 'bo' },
  amount: 12.5,
  currency: 'credits',
  note: 'Lunch 🍜',
  audience: 'friends',
  requestID: null,
  expires: 1_800_000_000,
  nonce: 'bm9uY2U',
};

/** With a new key, as anyone can. */
export async function makeReceipt(statement = formatStatement(STATEMENT), overrides = {}, algorithm = -7) {
  const origin = 'https://pay.example';
  const rp = new RelyingParty({ id: 'pay.example', name: 'Pay', origins: [origin], algorithms: [algorithm] });
  const device = new SoftwareAuthenticator({ origin, algorithm });
  const options = rp.registrationOptions({ user: { name: 'ada' } });
  const { credential } = await rp.verifyRegistration(device.register(options), options);
  const challenge = createHash('sha256').update(statement).digest('base64url');
  const { id, response } = device.authenticate(
    rp.authenticationOptions({ challenge, userVerification: 'required' }),
    overrides,
  );
  const { clientDataJSON, authenticatorData, signature } = response;
  return {
    statement,
    assertion: {
      id,
      rawId: id,
      type: 'public-key',
      response: { clientDataJSON, authenticatorData, signature },
      clientExtensionResults: {},
    },
    publicKey: credential.publicKey,
    algorithm,
  };
}

/** The file with one character changed, for each of its characters. */
export function* editsOf(text: string) {
  for (let at = 0; at < text.length; at++)
    yield text.slice(0, at) + String.fromCharCode(text.charCodeAt(at) ^ 1) + text.slice(at + 1);
}
