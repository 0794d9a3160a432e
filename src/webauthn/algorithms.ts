import { unexpected } from './errors.ts';

type Hash = 'sha256' | 'sha384' | 'sha512';

export interface Curve {
  /** As JWK spells it. */
  name: 'P-256' | 'P-384' | 'P-521' | 'Ed25519' | 'Ed448';
  coseId: number;
  coordinateBytes: number;
}

export type Algorithm = { id: number; name: string } & (
  | { keyType: 'EC'; curve: Curve; hash: Hash }
  | { keyType: 'OKP'; curve: Curve; hash: null }
  | { keyType: 'RSA'; hash: Hash }
);

export const COSE_KEY_TYPES = { OKP: 1, EC: 2, RSA: 3 } as const;

const P256: Curve = { name: 'P-256', coseId: 1, coordinateBytes: 32 };
const P384: Curve = { name: 'P-384', coseId: 2, coordinateBytes: 48 };
const P521: Curve = { name: 'P-521', coseId: 3, coordinateBytes: 66 };
const ED25519: Curve = { name: 'Ed25519', coseId: 6, coordinateBytes: 32 };
const ED448: Curve = { name: 'Ed448', coseId: 7, coordinateBytes: 57 };

const ALGORITHMS: readonly Algorithm[] = [
  { id: -7, name: 'ES256', keyType: 'EC', curve: P256, hash: 'sha256' },
  { id: -35, name: 'ES384', keyType: 'EC', curve: P384, hash: 'sha384' },
  { id: -36, name: 'ES512', keyType: 'EC', curve: P521, hash: 'sha512' },
  { id: -8, name: 'Ed25519', keyType: 'OKP', curve: ED25519, hash: null },
  { id: -53, name: 'Ed448', keyType: 'OKP', curve: ED448, hash: null },
  { id: -257, name: 'RS256', keyType: 'RSA', hash: 'sha256' },
];

export const SUPPORTED_ALGORITHM_IDS: readonly number[] = ALGORITHMS.map(({ id }) => id);

export function algorithmById(id: unknown): Algorithm {
  const algorithm = ALGORITHMS.find((candidate) => candidate.id === id);
  if (algorithm) return algorithm;
  throw unexpected(
    'unsupported_algorithm',
    `one of the COSE algorithms ${SUPPORTED_ALGORITHM_IDS.join(', ')}`,
    id,
  );
}
