import { NO_AAGUID } from '../authenticator-data.ts';
import { unexpected } from '../errors.ts';
import type { AttestationResult } from '../types.ts';
import { validatePath } from '../x509/chain.ts';
import type { TrustedRoot } from '../x509/roots.ts';
import type { AttestationPolicy } from './policy.ts';
import { type CheckedStatement, certifiedAaguidOf } from './statement.ts';

export interface Assessment {
  result: AttestationResult;
  /** Why it is not trusted, if not simply for lack of a root. */
  doubt?: string;
}

interface Circumstances {
  format: string;
  roots: readonly TrustedRoot[];
  aaguid: string;
  now: Date;
}

/** Finds the root of a sound statement, and refuses what is revoked or not wanted. */
export async function assessTrust(
  policy: AttestationPolicy,
  { type, chain, checkedExtensions, leniency, doubt: ownDoubt }: CheckedStatement,
  { format, roots, aaguid: claimed, now }: Circumstances,
): Promise<Assessment> {
  // A U2F key does not sign the AAGUID that its client fills in, but its certificate may name one.
  const aaguid = format === 'fido-u2f' ? (certifiedAaguidOf(chain[0]) ?? NO_AAGUID) : claimed;
  const model = policy.metadata?.modelOf(aaguid, chain[0]);
  const modelRoots = model?.roots ?? [];
  const {
    certificates,
    root,
    doubt = ownDoubt,
  } = await validatePath(chain, {
    roots: [...modelRoots, ...roots],
    now,
    checkedExtensions,
    leniency,
  });
  await policy.revocationLists?.checkPath(certificates, format === 'android-key');
  policy.metadata?.checkStatus(aaguid, certificates, now);
  checkAaguid(policy, aaguid, claimed);

  const result: AttestationResult = { format, type, trusted: false };
  if (root && !doubt) Object.assign(result, { trusted: true, root: root.pem });
  if (model)
    result.model = { name: model.name, attested: result.trusted && modelRoots.some((own) => own === root) };
  return { result, doubt };
}

function checkAaguid(
  { allowedAaguids, deniedAaguids }: AttestationPolicy,
  aaguid: string,
  claimed: string,
): void {
  const denied = deniedAaguids?.find((candidate) => candidate === aaguid || candidate === claimed);
  if (denied) {
    throw unexpected('authenticator_not_allowed', 'an authenticator whose AAGUID is not denied', denied);
  }
  if (allowedAaguids && !allowedAaguids.includes(aaguid)) {
    throw unexpected('authenticator_not_allowed', 'an authenticator with one of the allowed AAGUIDs', aaguid);
  }
}
