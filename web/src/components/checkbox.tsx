import { type ReactNode, useId } from 'react';

interface CheckboxProps {
  label: string;
  hint?: string;
  isChecked: boolean;
  onChange(isChecked: boolean): void;
}

export function Checkbox({ label, hint, isChecked, onChange }: CheckboxProps): ReactNode {
  const id = useId();
  return (
    <div className="checkbox">
      <input
        id={id}
        type="checkbox"
        aria-describedby={hint && `${id}-hint`}
        checked={isChecked}
        onChange={(event) => onChange(event.target.checked)}
      />
      <label htmlFor={id}>{label}</label>
      {hint && <small id={`${id}-hint`}>{hint}</small>}
    </div>
  );
}

export function SigningCheckbox(props: Pick<CheckboxProps, 'isChecked' | 'onChange'>): ReactNode {
  const hint =
    'You both get a receipt that anyone can check. The prompt does not show the amount, so check it here.';
  return (
    <Checkbox
      label="Sign with my passkey"
      hint={props.isChecked ? hint : 'For a receipt that anyone can check.'}
      {...props}
    />
  );
}
