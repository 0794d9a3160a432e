import { quote, unexpected, WebAuthnError } from '../errors.ts';
import type { Settings } from '../settings.ts';
import type { AttestationResult } from '../types.ts';
import { findRoot } from '../x509/chain.ts';
import { verifyNone } from './none.ts';
import { verifyPacked } from './packed.ts';
import type { AttestationInput, AttestationVerifier, VerifiedStatement } from './verifier.ts';

const BUILT_IN_VERIFIERS = new Map<string, AttestationVerifier>([
  ['none', verifyNone],
  ['packed', verifyPacked],
]);

/** Runs the format's own procedure, then assesses how far its result can be trusted. */
export async function verifyAttestation(
  { attestation: policy, now }: Settings,
  format: string,
  input: AttestationInput,
): Promise<AttestationResult> {
  const verifier = policy.verifiers.get(format) ?? BUILT_IN_VERIFIERS.get(format);
  if (!verifier) {
    const known = new Set([...BUILT_IN_VERIFIERS.keys(), ...policy.verifiers.keys()]);
    throw unexpected(
      'unsupported_format',
      `the attestation format ${[...known].map(quote).join(' or ')}`,
      format,
    );
  }
  const { type, trustPath } = await runVerifier(verifier, format, input);
  const root = await findRoot(trustPath, policy.roots.get(format) ?? [], now());
  if (root) return { format, type, trusted: true, root: root.pem };
  if (policy.requireTrusted) {
    throw new WebAuthnError(
      'untrusted_attestation',
      `Expected attestation that leads to a trusted root, but this ${quote(format)} statement leads to none.`,
    );
  }
  return { format, type, trusted: false };
}

async function runVerifier(
  verifier: AttestationVerifier,
  format: string,
  input: AttestationInput,
): Promise<VerifiedStatement> {
  try {
    const { type, trustPath } = await verifier(input);
    return { type, trustPath: [...trustPath] };
  } catch (cause) {
    if (cause instanceof WebAuthnError) throw cause;
    const reason = quote(cause instanceof Error ? cause.message : cause);
    throw new WebAuthnError('invalid_attestation', `The ${quote(format)} verifier refused: ${reason}.`, {
      cause,
    });
  }
}
