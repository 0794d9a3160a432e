import type { ReactNode } from 'react';
import type { Audit } from '../../../../../src/client/index.ts';
import { formatDateTime } from '../../../lib/dates.ts';
import { t } from '../../../lib/language/messages.ts';
import { rich } from '../../../lib/language/rich.ts';
import { ActionButton } from '../../../parts/action-controls.tsx';
import { useAction } from '../../../parts/use-action.ts';
import { Caution } from '../../../ui/display/caution.tsx';
import { Icon } from '../../../ui/display/icon.tsx';
import { admin } from '../queries.ts';

export const AUDIT_ANCHOR = 'audit';

// Not translated: it is typed into a terminal.
const AUDIT_COMMAND = 'tessera audit';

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
    <section id={AUDIT_ANCHOR} className="stack" aria-label={t('Audit')}>
      <h2>{t('Audit')}</h2>
      <div className="card stack">
        <div className="stack" aria-live="polite">
          {isRunning && (
            <p>{t('An audit is running. Everyone can go on paying, and you can leave this page.')}</p>
          )}
          {status === 'interrupted' && (
            <Caution>
              {t('The last audit did not finish. The server may have been restarted. Run it again.')}
            </Caution>
          )}
          {result && <Verdict result={result} />}
          {!result && !isRunning && (
            <p>{t('An audit checks that every balance and every payment adds up. It changes nothing.')}</p>
          )}
        </div>
        <ActionButton action={{ ...start, isBusy: start.isBusy || isRunning }}>
          {t('Run an audit')}
        </ActionButton>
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
          {rich(
            '<strong>The books are right.</strong> {count, plural, one {# check} other {All # checks}} passed on {date}.',
            { count: checksCount, date: formatDateTime(date) },
          )}
        </span>
      </p>
    );
  return (
    <>
      <Caution>
        {t('The books were wrong on {date}. These checks failed:', { date: formatDateTime(date) })}
      </Caution>
      <ul className="points">
        {failures.map(({ claim, faultsCount }) => (
          <li key={claim}>
            <bdi lang="en">{claim}</bdi> (
            {faultsCount < MOST_FAULTS
              ? t('{count, plural, one {# fault} other {# faults}}', { count: faultsCount })
              : t('{count, plural, one {# fault or more} other {# faults or more}}', { count: MOST_FAULTS })}
            )
          </li>
        ))}
      </ul>
      <p>
        {rich(
          'Ask whoever runs the server to run {command}, which lists each fault. They are not shown here, since they can tell of private payments.',
          { command: <code translate="no">{AUDIT_COMMAND}</code> },
        )}
      </p>
    </>
  );
}
