import type { PeerCertificate } from 'node:tls';
import { formatTime } from '../output.ts';
import { type Finding, failed, passed, warning } from './findings.ts';

// Certificates last from hours to a year, and are renewed with about a third left. So the warning goes by share.
const OVERDUE_SHARE = 0.1;
const RENEW = 'Renew it. If the proxy should do that itself, its log says why it has not.';

const ADVICE_BY_CODE: [code: RegExp, advice: string][] = [
  [/^CERT_HAS_EXPIRED$/, RENEW],
  [/^CERT_NOT_YET_VALID$/, "Set this machine's clock right."],
  [/ALTNAME/, "Give the proxy a certificate for ORIGIN's host name."],
  [
    /CERT|^UNABLE_TO_VERIFY/,
    "Have the proxy send a public authority's certificate with its whole chain. For an authority of your own, name its root's file in NODE_EXTRA_CA_CERTS.",
  ],
  [
    /^(EPROTO|ERR_SSL_)/,
    'See that the proxy speaks TLS on this port, and its log for why it has no certificate.',
  ],
];

export function judgeCertificate(
  certificate: Pick<PeerCertificate, 'valid_from' | 'valid_to'>,
  nowMs: number,
): Finding {
  const [fromMs, toMs] = [Date.parse(certificate.valid_from), Date.parse(certificate.valid_to)];
  const end = formatTime(toMs / 1000);
  return toMs - nowMs < (toMs - fromMs) * OVERDUE_SHARE
    ? warning('certificate', `It expires soon, at ${end}.`, RENEW)
    : passed('certificate', `It is trusted, and valid until ${end}.`);
}

/** Gives nothing if the error is not about TLS. */
export function explainTlsError(error: unknown): Finding | undefined {
  if (!(error instanceof Error && 'code' in error)) return undefined;
  const [, advice] = ADVICE_BY_CODE.find(([code]) => code.test(String(error.code))) ?? [];
  return advice ? failed('certificate', `No secure connection was made (${error.code}).`, advice) : undefined;
}
