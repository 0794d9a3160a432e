import type { ReactNode } from 'react';
import type { DecodedClientData, DecodedKey } from '../../../../../src/webauthn/index.ts';
import { UserText } from '../../../ui/display/user-text.tsx';
import type { Report } from '../verdict.ts';
import { AttestationView } from './attestation-view.tsx';
import { AuthenticatorDataView } from './authenticator-data-view.tsx';
import { BytesFact, Fact, Facts, nameAlgorithm, Part, Source } from './facts.tsx';
import { VerdictView } from './verdict-view.tsx';

/** `children` are shown between the verdict and the decoded parts. */
export function ReportView({ report, children }: { report: Report; children?: ReactNode }): ReactNode {
  const { decoded, verdict } = report;
  const { clientData, authenticatorData, attestation } = decoded;
  const problems = decoded.problems.filter(
    ({ message }) => !('message' in verdict) || message !== verdict.message,
  );
  return (
    <>
      <VerdictView report={report} />
      {problems.length > 0 && (
        <Part title="Could not be decoded">
          {problems.map(({ code, message }) => (
            <p key={message}>
              <code translate="no">{code}</code> <UserText>{message}</UserText>
            </p>
          ))}
        </Part>
      )}
      {children}
      {clientData && <ClientDataView data={clientData} />}
      {authenticatorData && <AuthenticatorDataView data={authenticatorData} />}
      {authenticatorData?.credential && <KeyView publicKey={authenticatorData.credential.publicKey} />}
      {attestation && (
        <Part title="Attestation">
          <AttestationView attestation={attestation} />
        </Part>
      )}
      <Part title="Credential">
        <Facts>
          <BytesFact name="Id" value={decoded.credentialId} />
          <BytesFact name="User handle" value={decoded.userHandle} />
          <BytesFact name="Signature" value={decoded.signature} />
          <Fact name="Attachment" value={decoded.reported.authenticatorAttachment} />
          <Fact name="Transports" value={decoded.reported.transports} />
          <Fact name="Client extensions" value={decoded.reported.clientExtensionResults} note="Not signed." />
        </Facts>
        <div>
          {verdict.outcome === 'passed' && <Source title="Result of verification" value={verdict.result} />}
          <Source title="Everything decoded" value={decoded} />
        </div>
      </Part>
    </>
  );
}

function ClientDataView({ data }: { data: DecodedClientData }): ReactNode {
  return (
    <Part title="Client data">
      <Facts>
        <Fact name="Type" value={data.type} />
        <BytesFact name="Challenge" value={data.challenge} />
        <Fact name="Origin" value={data.origin} />
        <Fact name="Cross-origin" value={data.crossOrigin} />
        <Fact name="Top origin" value={data.topOrigin} />
        <Fact name="As text" value={data.text} />
      </Facts>
    </Part>
  );
}

function KeyView({ publicKey }: { publicKey: DecodedKey }): ReactNode {
  return (
    <Part title="Public key">
      <Facts>
        <Fact name="Algorithm" value={nameAlgorithm(publicKey.algorithm)} />
        <Fact name="Kind" value={publicKey.kind} />
      </Facts>
      <div>
        <Source title="COSE, in base64url" value={publicKey.cose} />
        <Source title="COSE, by label" value={publicKey.fields} />
        {publicKey.jwk && <Source title="JWK" value={publicKey.jwk} />}
      </div>
    </Part>
  );
}
