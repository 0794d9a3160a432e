// The controls that the design form is made of. Each has a path, so that a refusal can find it.
import { type ComponentProps, type ReactNode, useRef } from 'react';
import { flushSync } from 'react-dom';
import { t } from '../../../../lib/language/messages.ts';
import { Button } from '../../../../ui/controls/button.tsx';
import { Field, TextArea } from '../../../../ui/controls/field.tsx';
import { Select } from '../../../../ui/controls/select.tsx';
import type { TimeUnit } from '../wording.ts';
import type { Delay } from './draft.ts';
import { Place, useIsMistaken } from './mistakes.tsx';

export interface Editing<Value> {
  path: string;
  value: Value;
  onChange(value: Value): void;
}

type TextProps<Props> = Omit<Props, 'value' | 'onChange'> & Editing<string>;

export const COUNT_INPUT = { type: 'number', inputMode: 'numeric', min: 1 } as const;
export const AMOUNT_INPUT = { inputMode: 'decimal' } as const;

/** Gives the props of the control that edits one field of a row. */
export function fieldsOf<Row>({ path, value, onChange }: Editing<Row>) {
  return <Name extends keyof Row & string>(name: Name, nameInDesign: string = name): Editing<Row[Name]> => ({
    path: path ? `${path}.${nameInDesign}` : nameInDesign,
    value: value[name],
    onChange: (changed) => onChange({ ...value, [name]: changed }),
  });
}

export function LineField({ path, onChange, ...input }: TextProps<ComponentProps<typeof Field>>): ReactNode {
  return (
    <Place path={path}>
      <Field
        dir="auto"
        autoComplete="off"
        aria-invalid={useIsMistaken(path)}
        onChange={(event) => onChange(event.target.value)}
        {...input}
      />
    </Place>
  );
}

export function LongField({
  path,
  onChange,
  ...area
}: TextProps<ComponentProps<typeof TextArea>>): ReactNode {
  return (
    <Place path={path}>
      <TextArea
        dir="auto"
        aria-invalid={useIsMistaken(path)}
        onChange={(event) => onChange(event.target.value)}
        {...area}
      />
    </Place>
  );
}

interface ChoiceFieldProps<Value> extends Editing<Value> {
  label: string;
  hint?: string;
  options: readonly { value: NoInfer<Value>; label: string }[];
}

export function ChoiceField<Value extends string>({
  path,
  hint,
  ...select
}: ChoiceFieldProps<Value>): ReactNode {
  return (
    <Place path={path}>
      <Select {...select} />
      {hint && <small>{hint}</small>}
    </Place>
  );
}

const UNITS: { value: TimeUnit; label: string }[] = [
  { value: 'second', label: t('seconds') },
  { value: 'minute', label: t('minutes') },
  { value: 'hour', label: t('hours') },
  { value: 'day', label: t('days') },
];

export function DelayField({ label, path, value, onChange }: Editing<Delay> & { label: string }): ReactNode {
  return (
    <Place path={path}>
      <div className="study-delay">
        <Field
          label={label}
          {...COUNT_INPUT}
          min={0}
          placeholder="0"
          aria-invalid={useIsMistaken(path)}
          value={value.count}
          onChange={(event) => onChange({ ...value, count: event.target.value })}
        />
        <Select
          label={t('Unit')}
          options={UNITS}
          value={value.unit}
          onChange={(unit) => onChange({ ...value, unit })}
        />
      </div>
    </Place>
  );
}

interface RowsProps<Row> extends Editing<Row[]> {
  /** Such as "Arm 2". */
  titleOf(number: number): string;
  removeLabelOf(number: number): string;
  addLabel: string;
  fewest?: number;
  most: number;
  create(others: Row[]): Row;
  children(row: Editing<Row>): ReactNode;
}

/** A list of arms, tasks, confederates or steps, which can be added and removed. */
export function Rows<Row extends { id: string }>(props: RowsProps<Row>): ReactNode {
  const {
    path,
    value: rows,
    onChange,
    titleOf,
    removeLabelOf,
    addLabel,
    fewest = 0,
    most,
    create,
    children,
  } = props;
  const list = useRef<HTMLDivElement>(null);
  // The button that was pressed may be gone afterwards, so the focus is given a new place.
  function change(changed: Row[], focused: string): void {
    flushSync(() => onChange(changed));
    list.current?.querySelector<HTMLElement>(focused)?.focus();
  }
  return (
    <Place path={path}>
      <div ref={list} className="stack">
        {rows.map((row, place) => (
          <fieldset key={row.id} className="study-part">
            <legend>{titleOf(place + 1)}</legend>
            <Place path={`${path}[${place}]`}>
              {children({
                path: `${path}[${place}]`,
                value: row,
                onChange: (changed) => onChange(rows.with(place, changed)),
              })}
            </Place>
            {rows.length > fewest && (
              <Button
                look="text"
                isGuarded
                onClick={() => change(rows.toSpliced(place, 1), ':scope > .button')}
              >
                {removeLabelOf(place + 1)}
              </Button>
            )}
          </fieldset>
        ))}
        {rows.length < most && (
          <Button
            onClick={() =>
              // Not translated: it is a selector.
              change([...rows, create(rows)], ':scope > fieldset:last-of-type :is(input, select)')
            }
          >
            {addLabel}
          </Button>
        )}
      </div>
    </Place>
  );
}
