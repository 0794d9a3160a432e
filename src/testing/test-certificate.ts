import { randomBytes, X509Certificate } from 'node:crypto';
import { AsnConvert, OctetString } from '@peculiar/asn1-schema';
import * as x509 from '@peculiar/asn1-x509';
import { AAGUID_EXTENSION } from '../webauthn/attestation/packed.ts';
import { NAME_ATTRIBUTES } from '../webauthn/x509/certificate.ts';
import { generateKeyPair, type KeyPair } from './key-pair.ts';

type Subject = Partial<Record<keyof typeof NAME_ATTRIBUTES, string>>;

const ECDSA_WITH_SHA256 = '1.2.840.10045.4.3.2';
const DEFAULT_SUBJECT: Subject = { C: 'AA', O: 'Tessera tests', OU: 'Authenticator Attestation' };

export interface TestCertificateOptions {
  /** Default: it signs itself. */
  issuer?: TestCertificate;
  /** Laid over a subject that is valid for packed attestation. */
  subject?: Subject;
  isAuthority?: boolean;
  maxPathLength?: number;
  aaguid?: string;
  notBefore?: Date;
  notAfter?: Date;
  version?: 1 | 2 | 3;
  /** More extensions, each with its DER value. */
  extensions?: { id: string; critical: boolean; value: Uint8Array }[];
}

/**
 * An ES256 certificate with its private key, for attestation in tests.
 *
 * @example
 * const root = new TestCertificate({ isAuthority: true });
 * const authenticator = new SoftwareAuthenticator({ origin, attestation: [new TestCertificate({ issuer: root })] });
 */
export class TestCertificate {
  readonly keyPair: KeyPair = generateKeyPair();
  readonly der: Uint8Array;
  readonly #name: x509.Name;

  constructor(options: TestCertificateOptions = {}) {
    this.#name = toName({
      ...DEFAULT_SUBJECT,
      CN: `Test ${randomBytes(4).toString('hex')}`,
      ...options.subject,
    });
    const issuer = options.issuer ?? this;
    const signatureAlgorithm = new x509.AlgorithmIdentifier({ algorithm: ECDSA_WITH_SHA256 });
    const tbsCertificate = new x509.TBSCertificate({
      version: (options.version ?? 3) - 1,
      serialNumber: Uint8Array.of(1, ...randomBytes(8)).buffer,
      signature: signatureAlgorithm,
      issuer: issuer.#name,
      subject: this.#name,
      validity: new x509.Validity({
        notBefore: options.notBefore ?? new Date('2020-01-01'),
        notAfter: options.notAfter ?? new Date('2120-01-01'),
      }),
      subjectPublicKeyInfo: AsnConvert.parse(this.keyPair.spki, x509.SubjectPublicKeyInfo),
      extensions: toExtensions(options),
    });
    const signatureValue = Uint8Array.from(issuer.keyPair.sign(toDer(tbsCertificate))).buffer;
    this.der = toDer(new x509.Certificate({ tbsCertificate, signatureAlgorithm, signatureValue }));
  }

  get pem(): string {
    return new X509Certificate(this.der).toString();
  }
}

function toDer(value: unknown): Uint8Array {
  return new Uint8Array(AsnConvert.serialize(value));
}

function toName(subject: Subject): x509.Name {
  const parts = (['C', 'O', 'OU', 'CN'] as const).flatMap((attribute) => {
    const text = subject[attribute];
    if (text === undefined) return [];
    const value = new x509.AttributeValue(
      attribute === 'C' ? { printableString: text } : { utf8String: text },
    );
    const pair = new x509.AttributeTypeAndValue({ type: NAME_ATTRIBUTES[attribute], value });
    return [new x509.RelativeDistinguishedName([pair])];
  });
  return new x509.Name(parts);
}

function toExtensions({
  isAuthority = false,
  maxPathLength,
  aaguid,
  extensions = [],
}: TestCertificateOptions) {
  const constraints = new x509.BasicConstraints({ cA: isAuthority, pathLenConstraint: maxPathLength });
  const all = [{ id: x509.id_ce_basicConstraints, critical: true, value: toDer(constraints) }, ...extensions];
  if (aaguid)
    all.push({ id: AAGUID_EXTENSION, critical: false, value: toDer(new OctetString(aaguidBytes(aaguid))) });
  return new x509.Extensions(
    all.map(
      ({ id, critical, value }) =>
        new x509.Extension({ extnID: id, critical, extnValue: new OctetString(value) }),
    ),
  );
}

export function aaguidBytes(aaguid: string): Uint8Array {
  return Uint8Array.from(Buffer.from(aaguid.replaceAll('-', ''), 'hex'));
}
