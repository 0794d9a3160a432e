import { TestCertificate, type TestCertificateOptions } from './test-certificate.ts';

export function createAuthority(): TestCertificate {
  return new TestCertificate({ isAuthority: true, subject: { OU: 'Test authority' } });
}

/** Issues the certificate that a format needs, with what a test wants different laid over it. */
export function issue(
  issuer: TestCertificate,
  needed: TestCertificateOptions,
  changes: TestCertificateOptions = {},
): TestCertificate {
  const changed = changes.extensions ?? [];
  const kept = needed.extensions?.filter(({ id }) => !changed.some((extension) => extension.id === id)) ?? [];
  return new TestCertificate({
    issuer,
    ...needed,
    ...changes,
    subject: { ...needed.subject, ...changes.subject },
    extensions: [...kept, ...changed],
  });
}
