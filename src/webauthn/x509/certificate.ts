import { AsnConvert, OctetString } from '@peculiar/asn1-schema';
import {
  Certificate as Asn1Certificate,
  BasicConstraints,
  id_ce_basicConstraints,
  id_ce_keyUsage,
  KeyUsage,
  KeyUsageFlags,
  type Name,
} from '@peculiar/asn1-x509';
import { attempt, unexpected, WebAuthnError } from '../errors.ts';

export const NAME_ATTRIBUTES = { C: '2.5.4.6', O: '2.5.4.10', OU: '2.5.4.11', CN: '2.5.4.3' } as const;

const CODE = 'invalid_certificate';
// Real ones have 1 or 2 KiB. Parsing time grows faster than size.
const MAX_CERTIFICATE_BYTES = 8192;

export interface Certificate {
  der: Uint8Array;
  version: number;
  /** Names in a form that can be compared with `===`. */
  subject: string;
  issuer: string;
  /** By object identifier. */
  subjectAttributes: ReadonlyMap<string, string>;
  notBefore: Date;
  notAfter: Date;
  /** SPKI, in DER. */
  publicKey: Uint8Array;
  signatureAlgorithm: string;
  isAuthority: boolean;
  /** How many authorities may stand below this one. */
  maxPathLength: number;
  maySignCertificates: boolean;
  extensions: ReadonlyMap<string, { critical: boolean; value: Uint8Array }>;
}

export function parseCertificate(der: Uint8Array): Certificate {
  if (der.length > MAX_CERTIFICATE_BYTES) {
    throw unexpected(CODE, `a certificate of at most ${MAX_CERTIFICATE_BYTES} bytes`, der);
  }
  return attempt(CODE, 'Expected an X.509 certificate, but parsing failed', () => {
    const { tbsCertificate: body, signatureAlgorithm } = AsnConvert.parse(der, Asn1Certificate);
    const listed = [...(body.extensions ?? [])];
    const extensions = new Map(
      listed.map(({ extnID, critical, extnValue }) => [
        extnID,
        { critical, value: new Uint8Array(extnValue.buffer) },
      ]),
    );
    if (extensions.size < listed.length) {
      throw new WebAuthnError(CODE, 'Expected each certificate extension once, but one is repeated.');
    }
    const parseExtension = <T>(id: string, type: new () => T): T | undefined => {
      const extension = extensions.get(id);
      return extension && AsnConvert.parse(extension.value, type);
    };
    const constraints = parseExtension(id_ce_basicConstraints, BasicConstraints);
    const usage = parseExtension(id_ce_keyUsage, KeyUsage);
    return {
      der,
      version: body.version + 1,
      subject: comparableName(body.subject),
      issuer: comparableName(body.issuer),
      subjectAttributes: new Map(attributesOf(body.subject)),
      notBefore: body.validity.notBefore.getTime(),
      notAfter: body.validity.notAfter.getTime(),
      publicKey: new Uint8Array(AsnConvert.serialize(body.subjectPublicKeyInfo)),
      signatureAlgorithm: signatureAlgorithm.algorithm,
      isAuthority: constraints?.cA ?? false,
      maxPathLength: Number(constraints?.pathLenConstraint ?? Number.POSITIVE_INFINITY),
      maySignCertificates: !usage || (usage.toNumber() & KeyUsageFlags.keyCertSign) !== 0,
      extensions,
    };
  });
}

export function readOctetString(der: Uint8Array): Uint8Array {
  return attempt(CODE, 'Expected an extension to hold an octet string, but parsing failed', () => {
    return new Uint8Array(AsnConvert.parse(der, OctetString).buffer);
  });
}

function attributesOf(name: Name): [type: string, value: string][] {
  return [...name].flatMap((part) =>
    [...part].map(({ type, value }): [string, string] => [type, value.toString()]),
  );
}

// Issuers do not always repeat a name's string type or letter case.
function comparableName(name: Name): string {
  return JSON.stringify(attributesOf(name)).toLowerCase();
}
