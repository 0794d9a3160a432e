import { useMutation, useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { ConfirmButton } from '../../components/confirm-button.tsx';
import { Problem } from '../../components/problem.tsx';
import { refreshEverything, tessera } from '../../lib/api.ts';
import { formatAge, formatDate } from '../../lib/dates.ts';
import { describePasskeyProblem } from '../../lib/passkey-problems.ts';
import { withFreshCheck } from '../../lib/passkeys.ts';
import { useSession } from '../../lib/session.ts';

/** Only an iOS app can enrol one, so most people never see this. */
export function AppKeys(): ReactNode {
  const keys = useQuery(useSession().queries.appKeys).data ?? [];
  const drop = useMutation({
    mutationFn: (keyId: string) => withFreshCheck(() => tessera.dropAppKeys(keyId)),
    onSettled: refreshEverything,
  });
  if (keys.length === 0) return null;
  return (
    <>
      <h2>iOS apps that sign your payments</h2>
      <ul className="card list" aria-label="iOS apps">
        {keys.map(({ keyId, appId, device, dateCreated, dateLastUsed }) => (
          <li key={keyId} className="row">
            <div className="entry-lines">
              <strong>{device ?? appId}</strong>
              <small>
                Added {formatDate(dateCreated)} ·{' '}
                {dateLastUsed === null ? 'Never used' : `Last used ${formatAge(dateLastUsed)}`}
              </small>
            </div>
            <ConfirmButton
              look="danger"
              disabled={drop.isPending}
              question="Drop this app's key?"
              onConfirm={() => drop.mutate(keyId)}
            >
              Drop
            </ConfirmButton>
          </li>
        ))}
      </ul>
      <Problem message={describePasskeyProblem(drop.error)} />
    </>
  );
}
