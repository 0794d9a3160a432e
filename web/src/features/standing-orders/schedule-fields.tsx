import type { ChangeEvent, ReactNode } from 'react';
import { t } from '../../lib/language/messages.ts';
import { Field } from '../../ui/controls/field.tsx';
import { SegmentedControl } from '../../ui/controls/segmented-control.tsx';
import { Select } from '../../ui/controls/select.tsx';
import { DAY_INPUT } from '../wallet/period.tsx';
import { ownTimeZone, type ScheduleDraft } from './schedule-draft.ts';
import { monthEndNoteOf } from './wording.ts';

const MAX_INTERVAL = 366;
const MAX_COUNT = 10_000;
const WHOLE_NUMBER_INPUT = { type: 'number', inputMode: 'numeric', min: 1, required: true } as const;

const PERIODS = [
  { value: 'once', label: t('Once') },
  { value: 'day', label: t('Daily') },
  { value: 'week', label: t('Weekly') },
  { value: 'month', label: t('Monthly') },
] as const;

const INTERVAL_LABELS = {
  day: t('Every how many days?'),
  week: t('Every how many weeks?'),
  month: t('Every how many months?'),
};

const ENDS = [
  { value: 'never', label: t('Never', { context: 'when a standing order ends' }) },
  { value: 'count', label: t('After a number of times') },
  { value: 'until', label: t('On a date') },
] as const;

interface ScheduleFieldsProps {
  draft: ScheduleDraft;
  onChange(draft: ScheduleDraft): void;
}

export default function ScheduleFields({ draft, onChange }: ScheduleFieldsProps): ReactNode {
  const { every, start, end } = draft;
  const repeats = every !== 'once';
  const bind = (name: 'interval' | 'start' | 'count' | 'until') => ({
    value: draft[name],
    onChange: ({ target }: ChangeEvent<HTMLInputElement>) => onChange({ ...draft, [name]: target.value }),
  });
  return (
    <>
      <SegmentedControl
        legend={t('How often?')}
        options={PERIODS}
        value={every}
        onChange={(chosen) => onChange({ ...draft, every: chosen })}
      />
      {repeats && (
        <Field
          label={INTERVAL_LABELS[every]}
          {...WHOLE_NUMBER_INPUT}
          max={MAX_INTERVAL}
          {...bind('interval')}
        />
      )}
      <Field
        label={repeats ? t('First time') : t('When?')}
        hint={`${t('In your time zone, {timeZone}.', { timeZone: ownTimeZone() })} ${every === 'month' ? monthEndNoteOf(start) : ''}`}
        type="datetime-local"
        max={`${DAY_INPUT.max}T23:59`}
        required
        {...bind('start')}
      />
      {repeats && (
        <Select
          label={t('Ends', { context: 'when a standing order ends' })}
          options={ENDS}
          value={end}
          onChange={(chosen) => onChange({ ...draft, end: chosen })}
        />
      )}
      {repeats && end === 'count' && (
        <Field
          label={t('How many times?')}
          hint={t('A time that is skipped, or falls in a pause, counts too.')}
          {...WHOLE_NUMBER_INPUT}
          max={MAX_COUNT}
          {...bind('count')}
        />
      )}
      {repeats && end === 'until' && (
        <Field label={t('Last day')} {...DAY_INPUT} required {...bind('until')} />
      )}
    </>
  );
}
