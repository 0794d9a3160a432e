import { type ReactNode, useId } from 'react';

interface SelectProps<T> {
  label: ReactNode;
  hint?: string;
  /** `lang` is for a label that is not in the page's language. */
  options: readonly { value: T; label: string; lang?: string }[];
  value: T;
  onChange(value: NoInfer<T>): void;
}

export function Select<T extends string>({
  label,
  hint,
  options,
  value,
  onChange,
}: SelectProps<T>): ReactNode {
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      <select
        id={id}
        aria-describedby={hint && `${id}-hint`}
        value={value}
        onChange={(event) => onChange(event.target.value as T)}
      >
        {options.map((option) => (
          <option key={option.value} value={option.value} lang={option.lang}>
            {option.label}
          </option>
        ))}
      </select>
      {hint && <small id={`${id}-hint`}>{hint}</small>}
    </div>
  );
}
