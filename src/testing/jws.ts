import { algorithmById } from '../webauthn/algorithms.ts';
import { toFixedWidth } from '../webauthn/crypto/ecdsa-signature.ts';
import { isNistCurve, KEY_BYTES } from '../webauthn/crypto/public-key.ts';
import { toBase64Url, toUtf8 } from '../webauthn/encoding.ts';
import type { TestCertificate } from './test-certificate.ts';

export function signJws(signer: TestCertificate, payload: object, header: object = {}): string {
  const { name, keyKind } = algorithmById(signer.keyPair.algorithm);
  const x5c = signer.chain.map(({ der }) => Buffer.from(der).toString('base64'));
  const signed = [{ alg: name, x5c, ...header }, payload]
    .map((part) => toBase64Url(toUtf8(JSON.stringify(part))))
    .join('.');
  const signature = signer.keyPair.sign(toUtf8(signed));
  const fixed = isNistCurve(keyKind) ? toFixedWidth(signature, KEY_BYTES[keyKind]) : undefined;
  return `${signed}.${toBase64Url(fixed ?? signature)}`;
}
