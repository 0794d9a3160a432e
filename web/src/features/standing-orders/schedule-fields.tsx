import type { ChangeEvent, ReactNode } from 'react';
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
  { value: 'once', label: 'Once' },
  { value: 'day', label: 'Daily' },
  { value: 'week', label: 'Weekly' },
  { value: 'month', label: 'Monthly' },
] as const;

const ENDS = [
  { value: 'never', label: 'Never' },
  { value: 'count', label: 'After a number of times' },
  { value: 'until', label: 'On a date' },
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
        legend="How often?"
        options={PERIODS}
        value={every}
        onChange={(chosen) => onChange({ ...draft, every: chosen })}
      />
      {repeats && (
        <Field
          label={`Every how many ${every}s?`}
          {...WHOLE_NUMBER_INPUT}
          max={MAX_INTERVAL}
          {...bind('interval')}
        />
      )}
      <Field
        label={repeats ? 'First time' : 'When?'}
        hint={`In your time zone, ${ownTimeZone()}. ${every === 'month' ? monthEndNoteOf(start) : ''}`}
        type="datetime-local"
        max={`${DAY_INPUT.max}T23:59`}
        required
        {...bind('start')}
      />
      {repeats && (
        <Select
          label="Ends"
          options={ENDS}
          value={end}
          onChange={(chosen) => onChange({ ...draft, end: chosen })}
        />
      )}
      {repeats && end === 'count' && (
        <Field
          label="How many times?"
          hint="A time that is skipped, or falls in a pause, counts too."
          {...WHOLE_NUMBER_INPUT}
          max={MAX_COUNT}
          {...bind('count')}
        />
      )}
      {repeats && end === 'until' && <Field label="Last day" {...DAY_INPUT} required {...bind('until')} />}
    </>
  );
}
