import { type ReactNode, useState } from 'react';
import { tessera } from '../../api/client.ts';
import { decimalMarkOf } from '../../lib/typed-amount.ts';
import { Form } from '../../parts/action-controls.tsx';
import { useDownload } from '../../parts/use-download.ts';
import { Field } from '../../ui/controls/field.tsx';
import { SegmentedControl } from '../../ui/controls/segmented-control.tsx';

const STYLES = [
  { value: 'comma', label: '12.50' },
  { value: 'semicolon', label: '12,50' },
] as const;
const DAYS = { type: 'date', min: '1970-01-01', max: '2999-12-31' } as const;

export function StatementForm(): ReactNode {
  const [from, setFrom] = useState('');
  const [to, setTo] = useState('');
  const [separator, setSeparator] = useState<(typeof STYLES)[number]['value']>(
    decimalMarkOf() === ',' ? 'semicolon' : 'comma',
  );
  const { timeZone } = Intl.DateTimeFormat().resolvedOptions();
  const download = useDownload(() => tessera.downloadStatement({ from, to, timeZone, separator }));
  return (
    <Form action={download} submit="Download statement" onSubmit={download.run}>
      <p>A CSV file of all that came in and went out, with your balance after each.</p>
      <div className="pair">
        <Field
          label="First day"
          hint="Empty: from the start."
          {...DAYS}
          value={from}
          onChange={(event) => setFrom(event.target.value)}
        />
        <Field
          label="Last day"
          hint="Empty: up to now."
          {...DAYS}
          min={from || DAYS.min}
          value={to}
          onChange={(event) => setTo(event.target.value)}
        />
      </div>
      <SegmentedControl
        legend="How your spreadsheet writes numbers"
        options={STYLES}
        value={separator}
        onChange={setSeparator}
      />
    </Form>
  );
}
