import { NO_AAGUID } from '../authenticator-data.ts';
import { unexpected } from '../errors.ts';
import type { AttestationResult } from '../types.ts';
import { validatePath } from '../x509/chain.ts';
import type { TrustedRoot } from '../x509/roots.ts';
import type { AttestationPolicy } from './policy.ts';
import type { CheckedStatement } from './statement.ts';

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
  { type, chain, checkedExtensions, doubt }: CheckedStatement,
  { format, roots, aaguid: claimed, now }: Circumstances,
): Promise<Assessment> {
  // A U2F key has no AAGUID, and does not sign the one that its client fills in.
  const aaguid = format === 'fido-u2f' ? NO_AAGUID : claimed;
  const model = policy.metadata?.modelOf(aaguid, chain[0]);
  const modelRoots = model?.roots ?? [];
  const { certificates, root } = await validatePath(chain, {
    roots: [...modelRoots, ...roots],
    now,
    checkedExtensions,
  });
  await policy.revocationLists?.checkPath(certificates, format === 'android-key');
  policy.metadata?.checkStatus(aaguid, certificates, now);
  checkAaguid(policy, aaguid);

  const result: AttestationResult = { format, type, trusted: false };
  if (root && !doubt) Object.assign(result, { trusted: true, root: root.pem });
  if (model) {
    const attested =
      result.trusted && modelRoots.some(({ certificate }) => certificate === root?.certificate);
    result.model = { name: model.name, attested };
  }
  const lacksMetadata = policy.metadata?.status.some(({ serial }) => serial === undefined);
  return {
    result,
    doubt: doubt ?? (lacksMetadata ? 'leads to none, and metadata has not been loaded yet' : undefined),
  };
}

function checkAaguid({ allowedAaguids, deniedAaguids }: AttestationPolicy, aaguid: string): void {
  if (deniedAaguids?.includes(aaguid)) {
    throw unexpected('authenticator_not_allowed', 'an authenticator whose AAGUID is not denied', aaguid);
  }
  if (allowedAaguids && !allowedAaguids.includes(aaguid)) {
    throw unexpected('authenticator_not_allowed', 'an authenticator with one of the allowed AAGUIDs', aaguid);
  }
}
