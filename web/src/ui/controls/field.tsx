import { type ComponentProps, type ReactNode, useId } from 'react';

interface FieldProps extends ComponentProps<'input'> {
  label: ReactNode;
  hint?: ReactNode;
}

export const USERNAME_INPUT = { autoCapitalize: 'none', autoCorrect: 'off', spellCheck: false } as const;
export const CODE_INPUT = {
  ...USERNAME_INPUT,
  autoCapitalize: 'characters',
  className: 'code-input',
} as const;

export function Field({ label, hint, ...input }: FieldProps): ReactNode {
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      <input id={id} aria-describedby={hint ? `${id}-hint` : undefined} {...input} />
      {hint && <small id={`${id}-hint`}>{hint}</small>}
    </div>
  );
}
