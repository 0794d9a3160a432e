import type { ReactNode } from 'react';
import type { Audience, Person } from '../../../../src/client/index.ts';
import { t } from '../../lib/language/messages.ts';
import { SegmentedControl } from '../../ui/controls/segmented-control.tsx';
import { AUDIENCE_TEXTS, AUDIENCES } from './audiences.ts';
import { type Disclosure, meaningOf } from './disclosure.ts';

interface AudiencePickerProps {
  value: Audience;
  widest?: Audience;
  disclosure: Disclosure;
  parties: Person[];
  onChange(value: Audience): void;
}

export function AudiencePicker({
  value,
  widest = 'public',
  disclosure,
  parties,
  onChange,
}: AudiencePickerProps): ReactNode {
  const allowed = AUDIENCES.slice(0, AUDIENCES.indexOf(widest) + 1);
  return (
    <SegmentedControl
      legend={t('Who can see it')}
      options={allowed.map((audience) => ({ value: audience, label: AUDIENCE_TEXTS[audience].label }))}
      value={value}
      hint={meaningOf(value, disclosure, parties)}
      onChange={onChange}
    />
  );
}
