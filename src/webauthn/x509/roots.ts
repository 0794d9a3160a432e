import { readList } from '../arguments.ts';
import { recode, unexpected } from '../errors.ts';
import { type Certificate, parseCertificate } from './certificate.ts';
import { readPem, toPem } from './pem.ts';

const CODE = 'invalid_settings';

export interface TrustedRoot {
  pem: string;
  certificate: Certificate;
  /** Lets it issue certificates though it lacks the CA flag. */
  needsNoCaFlag?: boolean;
}

/** Each text may be a bundle of several certificates. */
export function readRoots(pems: readonly string[], name: string): TrustedRoot[] {
  return readList(pems, name, CODE).flatMap((pem) => {
    const blocks = typeof pem === 'string' ? readPem(pem, 'CERTIFICATE') : [];
    if (blocks.length === 0) throw unexpected(CODE, `each of ${name} to be a PEM certificate, as text`, pem);
    return blocks.map((der) => {
      if (!der) throw unexpected(CODE, `each PEM block of ${name} to be whole, and base64`, pem);
      try {
        return { pem: blocks.length === 1 ? pem : toPem(der), certificate: parseCertificate(der) };
      } catch (cause) {
        throw recode(CODE, `One of ${name} is PEM, but holds no valid certificate`, cause);
      }
    });
  });
}

/** For built-in roots, which most programs never need to parse. */
export function readRootsLater(pems: readonly string[]): () => TrustedRoot[] {
  let roots: TrustedRoot[] | undefined;
  return () => {
    roots ??= readRoots(pems, 'the built-in roots');
    return roots;
  };
}
