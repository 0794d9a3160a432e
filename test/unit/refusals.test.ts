import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { explainRefusal } from '../../src/browser/index.ts';

const PURPOSES = ['sign_up', 'sign_in', 'check', 'signing', 'add_passkey'] as const;
const APP_ATTEST_ONLY = [
  'app_id_mismatch',
  'environment_mismatch',
  'key_id_mismatch',
  'validation_category_not_allowed',
];

test('every refusal of the WebAuthn library has a way on in every ceremony, and no jargon', () => {
  const source = readFileSync('src/webauthn/errors.ts', 'utf8');
  const codes = [...source.matchAll(/^ {2}\| '(\w+)'/gm)].map(([, code]) => code);
  expect(codes).toContain('counter_not_increased');
  for (const code of codes.filter((code) => !APP_ATTEST_ONLY.includes(code)))
    for (const purpose of PURPOSES) {
      const text = explainRefusal(code, purpose);
      expect(text, `${code} in ${purpose}`).toMatch(/\. (Use|Try|Give|Open|Correct) /);
      expect(text).not.toMatch(/expected|credential|attestation|authenticator|origin|challenge|_/i);
    }
});

test("a browser's one error for many causes is explained for each ceremony, and always names the PIN", () => {
  const texts = PURPOSES.map((purpose) => explainRefusal('not_allowed', purpose));
  expect(new Set(texts).size).toBe(PURPOSES.length);
  for (const text of texts) expect(text).toContain('PIN');
});

test.each(['username_taken', 'timed_out', 'constructor'])('%s is left to its own message', (code) => {
  expect(explainRefusal(code, 'sign_up')).toBeUndefined();
});
