import { type ReactNode, useState } from 'react';
import { t } from '../../../lib/language/messages.ts';
import { Form } from '../../../parts/action-controls.tsx';
import { useDownload } from '../../../parts/use-download.ts';
import { Field } from '../../../ui/controls/field.tsx';
import { DAY_INPUT } from '../../wallet/period.tsx';
import type { Separator } from '../../wallet/separator.tsx';
import { admin } from '../queries.ts';
import { inOwnTimeZone } from '../time-zone.ts';

export function MovementsForm({ separator }: { separator: Separator }): ReactNode {
  const [from, setFrom] = useState('');
  const [to, setTo] = useState('');
  const download = useDownload(() =>
    inOwnTimeZone((timeZone) => admin.downloadMovements({ from, to, timeZone, separator })),
  );
  function submit(): void {
    if (to !== '' && to < from) download.refuse(t('The last day must not be before the first day.'));
    else download.run();
  }
  return (
    <Form action={download} submit={t('Download movements')} onSubmit={submit}>
      <p>
        {t(
          'Every starting balance, grant, charge and reset, with who made it. Of payments between people, it has only those that were reported or made under oversight, and reversals.',
        )}
      </p>
      <div className="pair">
        <Field
          label={t('First day')}
          {...DAY_INPUT}
          value={from}
          onChange={({ target }) => setFrom(target.value)}
        />
        <Field
          label={t('Last day')}
          {...DAY_INPUT}
          value={to}
          onChange={({ target }) => setTo(target.value)}
        />
      </div>
      <small>
        {t(
          "Leave the days empty to get everything. Times follow this device's time zone, or UTC if that is not known.",
        )}
      </small>
    </Form>
  );
}
