import { COSE_LABELS, type CoseKey, toPublicKey } from '../cose-key.ts';
import { modulusBitsOf, type PublicKey, toJwk } from '../crypto/public-key.ts';
import { toBase64Url } from '../encoding.ts';
import type { Problems } from './problems.ts';
import type { DecodedKey } from './types.ts';
import { toValue } from './values.ts';

export function decodeKey(key: CoseKey, problems: Problems): DecodedKey {
  const algorithm = key.fields.get(COSE_LABELS.algorithm);
  const publicKey = problems.attempt(() => toPublicKey(key));
  return {
    cose: toBase64Url(key.bytes),
    fields: toValue(key.fields),
    algorithm: Number.isInteger(algorithm) ? Number(algorithm) : undefined,
    kind: publicKey && kindOf(publicKey),
    jwk: publicKey && toJwk(publicKey),
  };
}

export function kindOf(key: PublicKey): string {
  return key.kind === 'RSA' ? `RSA, ${modulusBitsOf(key.modulus)} bits` : key.kind;
}
