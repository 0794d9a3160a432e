import { expect, test } from 'vitest';
import { generateKeyPair } from '../../src/testing/index.ts';
import { authentication, codeOf, toBytes, toText, withFields } from '../support/ceremonies.ts';

test.each([-7, -35, -36, -8, -53, -257])(
  'algorithm %i verifies, and not with a changed signature',
  async (algorithm) => {
    const { response, verify } = await authentication({
      device: { algorithm },
      settings: { algorithms: [algorithm] },
    });
    expect(await verify()).toStrictEqual({
      counter: 1,
      userVerified: true,
      backupEligible: false,
      backedUp: false,
      warnings: [],
    });
    const signature = toBytes(response.response.signature);
    for (const changed of [signature.with(-2, signature.at(-2) ^ 1), signature.subarray(1), Buffer.of(0)]) {
      expect(await codeOf(() => verify(withFields(response, { signature: toText(changed) })))).toBe(
        'invalid_signature',
      );
    }
  },
);

test.each([
  ['invalid_signature', { stored: { publicKey: toText(generateKeyPair().cose) } }],
  ['credential_id_mismatch', { stored: { id: 'AAAA' } }],
  ['credential_not_allowed', { expected: { allowCredentials: [{ id: 'AAAA' }] } }],
  ['user_handle_mismatch', { expected: { userHandle: 'AAAA' } }],
  ['malformed_authenticator_data', { overrides: { flags: { hasCredential: true } } }],
  ['invalid_public_key', { stored: { publicKey: 'AAAA' } }],
  ['invalid_argument', { stored: { counter: undefined } }],
  ['invalid_argument', { expected: { credential: null } }],
])('%s, case %#', async (code, changes) => {
  expect(await codeOf((await authentication(changes)).verify)).toBe(code);
});

test.each(['', null, undefined])('the user handle %j is read as absent', async (userHandle) => {
  const { response, verify } = await authentication();
  expect((await verify(withFields(response, { userHandle }))).counter).toBe(1);
});

test.each([
  [0, 0, false, []],
  [0, 0, true, []],
  [5, 6, false, []],
  [5, 5, true, ['counter_not_increased']],
  [5, 0, true, ['counter_not_increased']],
])('a counter from %i to %i, synced %s, gives the warnings %j', async (before, counter, synced, warnings) => {
  const { verify } = await authentication({
    device: { synced },
    stored: { counter: before },
    overrides: { counter },
  });
  expect(await verify()).toMatchObject({ counter, warnings });
});

test.each([
  [5, false],
  [4, false],
  [0, false],
  [4, undefined],
])(
  'a counter from 5 to %i is refused when the stored flag is %s, whatever the response claims',
  async (counter, backupEligible) => {
    const { verify } = await authentication({
      device: { synced: true },
      stored: { counter: 5, backupEligible },
      overrides: { counter },
    });
    expect(await codeOf(verify)).toBe('counter_not_increased');
  },
);

test('the counter is judged only after the signature', async () => {
  const { verify } = await authentication({
    stored: { counter: 5, publicKey: toText(generateKeyPair().cose) },
  });
  expect(await codeOf(verify)).toBe('invalid_signature');
});

test.each([true, false])(
  'backup eligibility that turns %s is a warning, or refused when strict',
  async (synced) => {
    const changes = { device: { synced }, stored: { backupEligible: !synced } };
    expect(await (await authentication(changes)).verify()).toMatchObject({
      backupEligible: synced,
      warnings: ['backup_eligibility_changed'],
    });
    const strict = await authentication({ ...changes, settings: { strictBackupEligibility: true } });
    expect(await codeOf(strict.verify)).toBe('backup_eligibility_changed');
  },
);

test('an ECDSA signature verifies with a low or a high s, and with zeros before it', async () => {
  const P256_ORDER = 0xffffffff00000000ffffffffffffffffbce6faada7179e84f3b9cac2fc632551n;
  const { response, verify } = await authentication();
  const der = toBytes(response.response.signature);
  const r = der.subarray(2, 4 + der[3]);
  const digits = (P256_ORDER - BigInt(`0x${der.subarray(r.length + 4).toString('hex')}`)).toString(16);
  const minimal = Buffer.from(digits.padStart(66, '0').replace(/^(00)+(?=[0-7])/, ''), 'hex');
  const withS = (...s) =>
    withFields(response, { signature: toText([0x30, r.length + s.length + 2, ...r, 0x02, s.length, ...s]) });
  expect(await verify(withS(...minimal))).toEqual(await verify());
  expect(await verify(withS(0, ...minimal))).toEqual(await verify());
  expect(await codeOf(() => verify(withS(1, 0, ...minimal)))).toBe('invalid_signature');
});
