import { type ReactNode, useId, useState } from 'react';
import { USERNAME_INPUT } from '../../../ui/controls/field.tsx';

const VERBATIM = { ...USERNAME_INPUT, autoComplete: 'off', translate: 'no' } as const;

/** A form's values, with the props that tie a control to one of them. */
export function useForm<Values extends object>(defaults: Values) {
  const [values, setValues] = useState(defaults);
  const change = (name: keyof Values, value: unknown) =>
    setValues((before) => ({ ...before, [name]: value }));
  const set: <Name extends keyof Values>(name: Name, value: Values[Name]) => void = change;
  return {
    values,
    set,
    reset: () => setValues(defaults),
    choice: <Name extends keyof Values>(name: Name) => ({
      value: values[name],
      onChange: (value: Values[Name]) => set(name, value),
    }),
    check: (name: NamesOf<Values, boolean>) => ({
      isChecked: values[name] === true,
      onChange: (isChecked: boolean) => change(name, isChecked),
    }),
    text: (name: NamesOf<Values, string>) => ({
      ...VERBATIM,
      value: String(values[name]),
      onChange: ({ target }: { target: { value: string } }) => change(name, target.value),
    }),
  };
}

type NamesOf<Values, Type> = {
  [Name in keyof Values]: Type extends Values[Name] ? Name : never;
}[keyof Values];

/** A name from the specification, which a translator must leave as it is. */
export function Term({ children }: { children: string }): ReactNode {
  return <span translate="no">{children}</span>;
}

interface SelectProps<T> {
  label: ReactNode;
  /** Values as the WebAuthn specification spells them. An empty string is shown as "not set". */
  options: readonly NoInfer<T>[];
  value: T;
  onChange(value: NoInfer<T>): void;
}

export function Select<T extends string>({ label, options, value, onChange }: SelectProps<T>): ReactNode {
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      <select id={id} value={value} onChange={({ target }) => onChange(target.value as T)}>
        {options.map((option) => (
          <option key={option} value={option} translate={option ? 'no' : undefined}>
            {option || 'not set'}
          </option>
        ))}
      </select>
    </div>
  );
}

interface RankingProps<T> {
  legend: string;
  options: readonly NoInfer<T>[];
  labelOf?(option: T): string;
  value: T[];
  onChange(value: NoInfer<T>[]): void;
}

/** Checkboxes that keep the order in which they were ticked. */
export function Ranking<T>({
  legend,
  options,
  labelOf = String,
  value,
  onChange,
}: RankingProps<T>): ReactNode {
  return (
    <fieldset className="field">
      <legend>{legend}</legend>
      <div className="dbg-chips" translate="no">
        {options.map((option) => (
          <label key={String(option)}>
            <input
              type="checkbox"
              checked={value.includes(option)}
              onChange={({ target }) =>
                onChange(target.checked ? [...value, option] : value.filter((other) => other !== option))
              }
            />
            {labelOf(option)}
          </label>
        ))}
      </div>
      {value.length > 1 && (
        <small>
          In order of preference: <Term>{value.map(labelOf).join(', ')}</Term>
        </small>
      )}
    </fieldset>
  );
}
