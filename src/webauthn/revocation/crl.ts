import { readTextFile, toHex } from '../encoding.ts';
import { attempt, unexpected, WebAuthnError } from '../errors.ts';
import type { Edition } from '../feeds/feed.ts';
import { type Certificate, readExtensions } from '../x509/certificate.ts';
import { Der, present } from '../x509/der.ts';
import { comparableName } from '../x509/name.ts';
import { EXTENSIONS } from '../x509/oids.ts';
import { splitFile } from '../x509/pem.ts';
import { isSignedBy, readSigned, type Signed } from '../x509/signed.ts';

export const MAX_LIST_BYTES = 2 * 1024 * 1024;

const CODE = 'invalid_revocation_list';
const MAX_NODES = 400_000;

export interface Crl extends Edition {
  issuer: string;
  signed: Signed;
  serialNumbers: ReadonlySet<string>;
}

/** The DER of each list in a file, which is DER or PEM. */
export function splitCrlFile(file: Uint8Array): [Uint8Array, ...Uint8Array[]] {
  const [first, ...rest] = splitFile(file, 'X509 CRL');
  if (first && rest.every((der) => der !== undefined)) return [first, ...rest];
  throw unexpected(CODE, 'a revocation list in DER, or in PEM with the label "X509 CRL"', readTextFile(file));
}

/** RFC 5280, section 5.1. */
export function parseCrl(der: Uint8Array): Crl {
  return attempt(CODE, 'Expected a certificate revocation list, but parsing failed', () => {
    const whole = Der.parse(der, MAX_NODES);
    const body = whole.at(0);
    const [algorithm, issuer, thisUpdate, ...optional] = body
      .items()
      .filter((item) => item.contextTag === undefined && !item.is('integer'));
    const isTime = (item: Der): boolean => item.is('utcTime') || item.is('generalizedTime');
    const entries = optional.find((item) => !isTime(item))?.items() ?? [];
    checkUnderstood(body.tagged(0)[0]?.at(0));
    for (const entry of entries) checkUnderstood(entry.items()[2]);
    return {
      issuer: comparableName(present(issuer)),
      signed: readSigned(whole, present(algorithm)),
      serial: present(thisUpdate).time().getTime(),
      nextUpdate: optional.find(isTime)?.time(),
      serialNumbers: new Set(entries.map((entry) => toHex(entry.at(0).unsigned()))),
      entryCount: entries.length,
    };
  });
}

// Delta lists, and entries for other issuers, are marked by critical extensions and would be misread.
function checkUnderstood(list: Der | undefined): void {
  for (const [id, { critical }] of readExtensions(list)) {
    if (critical && id !== EXTENSIONS.issuingDistributionPoint)
      throw unexpected(CODE, 'a complete list by one issuer, with no unknown critical extension', id);
  }
}

export async function isIssuedBy(list: Crl, issuer: Certificate): Promise<boolean> {
  return (
    list.issuer === issuer.subject &&
    issuer.maySignRevocationLists &&
    isSignedBy(list.signed, issuer.publicKey)
  );
}

/** For a download, which anyone on the way could have replaced. */
export async function openCrl(file: Uint8Array, issuer: Certificate): Promise<Crl> {
  const list = parseCrl(splitCrlFile(file)[0]);
  if (await isIssuedBy(list, issuer)) return list;
  throw new WebAuthnError(CODE, 'Expected a revocation list that its issuer has signed, but got another.');
}

export function revoked({ serialNumber }: Certificate): WebAuthnError {
  return unexpected('certificate_revoked', 'no revoked certificate', `the serial number ${serialNumber}`);
}
