// Public test data, from the folder that WEBAUTHN_VECTORS names.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { SUPPORTED_ALGORITHM_IDS } from '../../src/webauthn/algorithms.ts';
import { formatAaguid, parseAuthenticatorData } from '../../src/webauthn/authenticator-data.ts';
import { algorithmOf, importCoseKey, readCoseKey } from '../../src/webauthn/cose-key.ts';
import { RelyingParty } from '../../src/webauthn/index.ts';
import { codeOf, toBytes, toText } from '../support/ceremonies.ts';

const read = (...path) => readFileSync(join(process.env.WEBAUTHN_VECTORS, ...path), 'utf8');
const named = (file) => JSON.parse(read(file)).map((record) => [record.name, record]);

async function verify({
  rpId,
  origin,
  crossOrigin,
  topOrigin,
  at,
  roots = [],
  response,
  challenge,
  credential,
  expect: { format },
}) {
  const rp = new RelyingParty({
    id: rpId,
    name: 'Vectors',
    origins: [origin],
    crossOrigin,
    topOrigins: topOrigin ? [topOrigin] : [],
    algorithms: SUPPORTED_ALGORITHM_IDS,
    attestation: { roots: { [format]: roots.map((file) => read('roots', file)) } },
    now: () => new Date(at ?? '2030-01-01'),
  });
  if (credential) return rp.verifyAuthentication(response, { challenge, credential });
  const result = await rp.verifyRegistration(response, { challenge });
  return {
    ...result.credential,
    ...result.attestation,
    credentialId: result.credential.id,
    userVerified: result.userVerified,
  };
}

describe.each(['w3c.json', 'devices.json'])('%s', (file) => {
  const refusalFor = ({ expect: { algorithm, format = 'none' } }) => {
    if (![-7, -35, -36, -8, -53, -257].includes(algorithm)) return 'unsupported_algorithm';
    return ['none', 'packed'].includes(format) ? undefined : 'unsupported_format';
  };

  test.each(named(file).filter(([, record]) => !refusalFor(record)))('%s verifies', async (_name, record) => {
    const { algorithm: _algorithm, credentialId: _id, ...flags } = record.expect;
    const expected = record.credential
      ? { ...flags, warnings: [] }
      : { ...record.expect, trusted: Boolean(record.roots) };
    expect(await verify(record)).toMatchObject(expected);
  });

  test.each(named(file).filter(([, record]) => refusalFor(record)))(
    '%s is refused as unsupported',
    async (_name, record) => {
      expect(await codeOf(() => verify(record))).toBe(refusalFor(record));
    },
  );
});

test.each(named('fragments.json'))('fragment %s', async (_name, fragment) => {
  if (fragment.kind === 'signature') {
    const [key] = readCoseKey(toBytes(fragment.publicKey));
    expect(await importCoseKey(key).verify(toBytes(fragment.data), toBytes(fragment.signature))).toBe(true);
    return;
  }
  const { credential, ...data } = parseAuthenticatorData(toBytes(fragment.authenticatorData));
  const attested = credential && {
    algorithm: algorithmOf(credential.publicKey).id,
    aaguid: formatAaguid(credential.aaguid),
    credentialId: toText(credential.id),
  };
  expect({ ...data, ...attested }).toMatchObject(fragment.expect);
});
