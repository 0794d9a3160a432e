import type { ReactNode } from 'react';
import type { AttestationResult, AuthenticationWarning } from '../../../../../src/webauthn/index.ts';
import { UserText } from '../../../ui/display/user-text.tsx';
import type { Report } from '../verdict.ts';

const WARNINGS: Record<AuthenticationWarning, string> = {
  counter_not_increased: 'The counter did not rise. Copies of a synced passkey do that, and so does a clone.',
  backup_eligibility_changed: 'The backup-eligible flag is not what it was before.',
  authenticator_revoked: "The authenticator's model has been revoked.",
};
const LIST = new Intl.ListFormat('en-GB');

interface BannerProps {
  tone: 'good' | 'doubtful' | 'bad';
  title: string;
  children: ReactNode;
}

export function Banner({ tone, title, children }: BannerProps): ReactNode {
  return (
    <div className="dbg-verdict" data-tone={tone} role="status">
      <h2>{title}</h2>
      {children}
    </div>
  );
}

export function VerdictView({
  report: { decoded, verdict, unchecked, cautions, notes },
}: {
  report: Report;
}): ReactNode {
  const subject = { registration: 'Registration', authentication: 'Assertion', none: 'Response' }[
    decoded.ceremony ?? 'none'
  ];
  const remarks = (
    <>
      {unchecked.length > 0 && verdict.outcome !== 'unjudged' && (
        <p>
          <strong>Not checked: the {LIST.format(unchecked)}.</strong> The response's own word was taken for{' '}
          {unchecked.length > 1 ? 'these' : 'this'}.
        </p>
      )}
      {cautions.map((caution) => (
        <p key={caution}>
          <strong>Caution:</strong> {caution}
        </p>
      ))}
      {notes.map((note) => (
        <p key={note}>{note}</p>
      ))}
    </>
  );
  if (verdict.outcome !== 'passed') {
    const isRefused = verdict.outcome === 'refused';
    return (
      <Banner
        tone={isRefused ? 'bad' : 'doubtful'}
        title={`${subject} ${isRefused ? 'refused' : 'not verified'}`}
      >
        <p>
          {verdict.code && <code translate="no">{verdict.code}</code>} <UserText>{verdict.message}</UserText>
        </p>
        {isRefused && <p>Verification stops at the first check that fails.</p>}
        {!isRefused && verdict.code && <p>Type or correct that under Expectations or Attestation trust.</p>}
        {remarks}
      </Banner>
    );
  }
  const { result } = verdict;
  const warnings = 'warnings' in result ? result.warnings : [];
  return (
    <Banner
      tone={unchecked.length + cautions.length + warnings.length > 0 ? 'doubtful' : 'good'}
      title={`${subject} ${unchecked.length > 0 ? 'passed, in part' : 'verified'}`}
    >
      {remarks}
      {warnings.map((warning) => (
        <p key={warning}>
          <strong>Warning:</strong> <code translate="no">{warning}</code> {WARNINGS[warning]}
        </p>
      ))}
      <p>
        {!('attestation' in result) && 'The signature is valid. '}
        {result.userVerified
          ? 'The user was verified.'
          : 'The user was not verified, and that was not required.'}
      </p>
      {'attestation' in result && (
        <p>
          <strong>Attestation is {result.attestation.trusted ? 'trusted' : 'not trusted'}.</strong>{' '}
          {explainTrust(result.attestation)}
        </p>
      )}
    </Banner>
  );
}

function explainTrust({ format, type, trusted }: AttestationResult): string {
  if (type === 'none')
    return 'There is none, so nothing vouches for the authenticator or signs this response.';
  if (type === 'self')
    return 'The passkey signed it with its own key, which says nothing about the authenticator.';
  const statement = `The ${format} statement (type ${type}) is sound`;
  return trusted
    ? `${statement} and leads to a trusted root. Revocation was not looked up.`
    : `${statement}, but no root that is known here vouches for it.`;
}
