import type { ReactNode } from 'react';
import type { BalanceHistory } from '../../../../src/client/index.ts';
import { tessera } from '../../api/client.ts';
import { t } from '../../lib/language/messages.ts';
import { Form } from '../../parts/action-controls.tsx';
import { Amount } from '../../parts/amount.tsx';
import { useDownload } from '../../parts/use-download.ts';
import type { Days } from './queries.ts';
import { SeparatorChoice, useSeparator } from './separator.tsx';

export function StatementTotals({
  history: { points, received, paid },
}: {
  history: BalanceHistory;
}): ReactNode {
  const totals = [
    { label: t('Opening balance', { context: 'of a period' }), of: points[0]?.balance },
    { label: t('Received', { context: 'total' }), of: received, direction: received > 0 ? 'in' : undefined },
    { label: t('Paid', { context: 'total' }), of: paid, direction: paid > 0 ? 'out' : undefined },
    { label: t('Closing balance'), of: points.at(-1)?.balance },
  ] as const;
  return (
    <dl className="statement-totals">
      {totals.map(({ label, ...amount }) => (
        <div key={label}>
          <dt>{label}</dt>
          <dd>
            <Amount {...amount} />
          </dd>
        </div>
      ))}
    </dl>
  );
}

export function StatementForm({ days }: { days: Days }): ReactNode {
  const [separator, setSeparator] = useSeparator();
  const download = useDownload(() => tessera.downloadStatement({ ...days, separator }));
  return (
    <Form action={download} submit={t('Download statement')} onSubmit={download.run}>
      <SeparatorChoice
        value={separator}
        hint={t('The statement is a CSV file of every movement of these days.')}
        onChange={setSeparator}
      />
    </Form>
  );
}
