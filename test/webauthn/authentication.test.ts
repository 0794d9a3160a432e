import { expect, test } from 'vitest';
import { generateKeyPair } from '../../src/testing/index.ts';
import { authentication, codeOf, toText, withFields } from '../support/ceremonies.ts';

test('the result is plain data', async () => {
  expect(await (await authentication()).verify()).toStrictEqual({
    counter: 1,
    userVerified: true,
    backupEligible: false,
    backedUp: false,
    warnings: [],
  });
});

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
