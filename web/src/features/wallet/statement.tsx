import type { ReactNode } from 'react';
import type { BalanceHistory } from '../../../../src/client/index.ts';
import { tessera } from '../../api/client.ts';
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
  const totals = {
    'Opening balance': <Amount of={points[0]?.balance} />,
    Received: <Amount of={received} direction={received > 0 ? 'in' : undefined} />,
    Paid: <Amount of={paid} direction={paid > 0 ? 'out' : undefined} />,
    'Closing balance': <Amount of={points.at(-1)?.balance} />,
  };
  return (
    <dl className="statement-totals">
      {Object.entries(totals).map(([label, amount]) => (
        <div key={label}>
          <dt>{label}</dt>
          <dd>{amount}</dd>
        </div>
      ))}
    </dl>
  );
}

export function StatementForm({ days }: { days: Days }): ReactNode {
  const [separator, setSeparator] = useSeparator();
  const download = useDownload(() => tessera.downloadStatement({ ...days, separator }));
  return (
    <Form action={download} submit="Download statement" onSubmit={download.run}>
      <SeparatorChoice
        value={separator}
        hint="The statement is a CSV file of every movement of these days."
        onChange={setSeparator}
      />
    </Form>
  );
}
