// biome-ignore-all lint/suspicious/noArrayIndexKey: a chain or a compound statement may hold the same item twice
import type { ReactNode } from 'react';
import type { DecodedAttestation, DecodedCertificate } from '../../../../../src/webauthn/index.ts';
import { Disclosure } from '../disclosure.tsx';
import { Fact, Facts, nameAlgorithm, Source } from './facts.tsx';

export function AttestationView({ attestation }: { attestation: DecodedAttestation }): ReactNode {
  const { format, statement, contents, certificates, parts } = attestation;
  return (
    <>
      <Facts>
        <Fact name="Format" value={format} />
        {Object.entries(statement).map(([name, value]) => (
          <Fact
            key={name}
            name={name}
            isNameVerbatim
            value={name === 'alg' && typeof value === 'number' ? nameAlgorithm(value) : value}
          />
        ))}
        <Fact name="Contents" value={contents} />
      </Facts>
      {certificates.length > 0 && (
        <div>
          {certificates.map((certificate, at) => (
            <Disclosure key={at} title={`Certificate ${at + 1} of ${certificates.length}`} isOpen={at === 0}>
              <CertificateView certificate={certificate} />
            </Disclosure>
          ))}
        </div>
      )}
      {parts?.map((part, at) => (
        <Disclosure key={at} title={`Part ${at + 1} of ${parts.length}`} isOpen>
          <AttestationView attestation={part} />
        </Disclosure>
      ))}
    </>
  );
}

function CertificateView({ certificate }: { certificate: DecodedCertificate }): ReactNode {
  const { subject, issuer, notBefore, notAfter } = certificate;
  const noteIf = (isTrue: boolean, note: string) => (isTrue ? note : undefined);
  return (
    <>
      <Facts>
        <Fact name="Subject" value={subject} />
        <Fact name="Issuer" value={issuer} note={noteIf(issuer === subject, 'The same as the subject.')} />
        <Fact
          name="Valid from"
          value={notBefore}
          note={noteIf(Date.parse(notBefore) > Date.now(), 'Not yet valid.')}
        />
        <Fact
          name="Valid until"
          value={notAfter}
          note={noteIf(Date.parse(notAfter) < Date.now(), 'Expired.')}
        />
        <Fact name="Version" value={certificate.version} />
        <Fact name="Serial number" value={certificate.serialNumber} />
        <Fact name="Key" value={certificate.keyKind ?? 'unknown'} />
        <Fact name="Signed with" value={certificate.signatureAlgorithm} />
        {certificate.extensions.map(({ oid, name, critical, value }) => (
          <Fact
            key={oid}
            name={name ?? 'Extension'}
            isNameVerbatim={name !== undefined}
            value={value}
            note={critical ? `${oid}, critical` : oid}
          />
        ))}
        <Fact name="SHA-256" value={certificate.fingerprint} />
      </Facts>
      <Source title="PEM" value={certificate.pem} />
    </>
  );
}
