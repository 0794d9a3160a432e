import { expect, test } from 'vitest';
import { judgeCertificate } from '../../src/cli/doctor/certificate.ts';
import { compareClocks } from '../../src/cli/doctor/clock.ts';
import { expectedFiles } from '../../src/cli/doctor/well-known.ts';
import { readConfig } from '../../src/cli/settings/config.ts';

test.each([
  [115, 'ok', 'agrees'],
  [95, 'ok', 'agrees'],
  [94, 'warning', '6 seconds ahead of'],
  [190, 'warning', '60 seconds behind'],
  [191, 'failed', '61 seconds behind'],
])('a clock that says %i during a call from 100 to 130 is %s', (seconds, status, words) => {
  const reading = { theirsMs: seconds * 1000, askedAtMs: 100_000, answeredAtMs: 130_000 };
  expect(compareClocks('theirs', reading)).toMatchObject({ status, message: expect.stringContaining(words) });
});

test('a certificate is overdue in the last tenth of its life', () => {
  const certificate = { valid_from: 'Jan  1 00:00:00 2030 GMT', valid_to: 'Apr  1 00:00:00 2030 GMT' };
  expect(judgeCertificate(certificate, Date.parse('2030-03-22')).status).toBe('ok');
  expect(judgeCertificate(certificate, Date.parse('2030-03-24')).status).toBe('warning');
});

test("the files for apps and related origins are looked for on the RP ID's host", () => {
  const ORIGIN = 'https://pay.example.com';
  const { app } = readConfig({ ORIGIN, RP_ID: 'example.com', RELATED_ORIGINS: 'https://example.org' });
  expect(expectedFiles(ORIGIN, app)).toEqual([
    { url: 'https://example.com/.well-known/webauthn', contents: { origins: ['https://example.org'] } },
    { url: `${ORIGIN}/.well-known/passkey-endpoints` },
  ]);
});
