import type { ReactNode } from 'react';
import type { Audit } from '../../../../../src/client/index.ts';
import { formatDateTime } from '../../../lib/dates.ts';
import { ActionButton } from '../../../parts/action-controls.tsx';
import { useAction } from '../../../parts/use-action.ts';
import { Caution } from '../../../ui/display/caution.tsx';
import { Icon } from '../../../ui/display/icon.tsx';
import { countOf } from '../counts.ts';
import { admin } from '../queries.ts';

export const AUDIT_ANCHOR = 'audit';

/** The server stops counting a check's faults here. */
const MOST_FAULTS = 100;

const latestStartOf = ({ dateStarted, result }: Audit): number | undefined => dateStarted ?? result?.date;

export function AuditCard({ audit }: { audit: Audit }): ReactNode {
  const { status, result } = audit;
  const start = useAction({
    send: () => admin.startAudit(),
    tookEffect: async () => latestStartOf(await admin.getAudit()) !== latestStartOf(audit),
  });
  const isRunning = status === 'running';
  return (
    <section id={AUDIT_ANCHOR} className="stack" aria-label="Audit">
      <h2>Audit</h2>
      <div className="card stack">
        <div className="stack" aria-live="polite">
          {isRunning && <p>An audit is running. Everyone can go on paying, and you can leave this page.</p>}
          {status === 'interrupted' && (
            <Caution>
              The last audit did not finish. The server may have been restarted. Run it again.
            </Caution>
          )}
          {result && <Verdict result={result} />}
          {!result && !isRunning && (
            <p>An audit checks that every balance and every payment adds up. It changes nothing.</p>
          )}
        </div>
        <ActionButton action={{ ...start, isBusy: start.isBusy || isRunning }}>Run an audit</ActionButton>
      </div>
    </section>
  );
}

function Verdict({ result }: { result: NonNullable<Audit['result']> }): ReactNode {
  const { ok, date, checksCount, failures } = result;
  if (ok)
    return (
      <p className="audit-passed">
        <Icon name="check" />
        <span>
          <strong>The books are right.</strong> All {checksCount} checks passed on {formatDateTime(date)}.
        </span>
      </p>
    );
  return (
    <>
      <Caution>The books were wrong on {formatDateTime(date)}. These checks failed:</Caution>
      <ul className="points">
        {failures.map(({ claim, faultsCount }) => (
          <li key={claim}>
            {claim} (
            {faultsCount < MOST_FAULTS ? countOf(faultsCount, 'fault') : `${MOST_FAULTS} faults or more`})
          </li>
        ))}
      </ul>
      <p>
        Ask whoever runs the server to run <code translate="no">tessera audit</code>, which lists each fault.
        They are not shown here, since they can tell of private payments.
      </p>
    </>
  );
}
