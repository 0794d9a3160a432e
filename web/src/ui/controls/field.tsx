import { type ComponentProps, type ReactNode, useId } from 'react';

interface Labels {
  label: ReactNode;
  hint?: ReactNode;
}

export const USERNAME_INPUT = { autoCapitalize: 'none', autoCorrect: 'off', spellCheck: false } as const;
export const CODE_INPUT = {
  ...USERNAME_INPUT,
  autoCapitalize: 'characters',
  className: 'code-input',
} as const;

export function Field({ label, hint, ...input }: ComponentProps<'input'> & Labels): ReactNode {
  return <Labelled {...{ label, hint }}>{(ties) => <input {...ties} {...input} />}</Labelled>;
}

export function TextArea({ label, hint, ...area }: ComponentProps<'textarea'> & Labels): ReactNode {
  return <Labelled {...{ label, hint }}>{(ties) => <textarea {...ties} {...area} />}</Labelled>;
}

interface LabelledProps extends Labels {
  children(ties: { id: string; 'aria-describedby': string | undefined }): ReactNode;
}

function Labelled({ label, hint, children }: LabelledProps): ReactNode {
  const id = useId();
  return (
    <div className="field">
      <label htmlFor={id}>{label}</label>
      {children({ id, 'aria-describedby': hint ? `${id}-hint` : undefined })}
      {hint && <small id={`${id}-hint`}>{hint}</small>}
    </div>
  );
}
