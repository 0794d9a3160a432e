import { type ReactNode, useEffect, useRef, useState } from 'react';
import { cancelCeremony } from '../../../../../src/browser/index.ts';
import type { Hint } from '../../../../../src/webauthn/index.ts';
import { Form } from '../../../parts/action-controls.tsx';
import { useAction } from '../../../parts/use-action.ts';
import { Field } from '../../../ui/controls/field.tsx';
import type { Run } from '../ceremonies.ts';
import type { SharedChoices } from '../options.ts';
import { RunView } from '../report/run-view.tsx';
import { Ranking } from './controls.tsx';

export const REQUIREMENTS = ['discouraged', 'preferred', 'required'] as const;
const HINTS: Hint[] = ['client-device', 'security-key', 'hybrid'];

interface CeremonyFormProps {
  action: string;
  /** Shown above the button. */
  hint: ReactNode;
  /** Shown in place of the result until there is one. */
  empty: string;
  run(): Promise<Run>;
  children: ReactNode;
}

/** A form of options, with the ceremony's result beside it. */
export function CeremonyForm({ action, hint, empty, run, children }: CeremonyFormProps): ReactNode {
  const [data, setData] = useState<Run>();
  const ceremony = useAction({
    send() {
      setData(undefined);
      return run();
    },
    tookEffect: null,
    onDone: (outcome) => setData(outcome),
  });
  const result = useRef<HTMLElement>(null);
  // On a phone the result is below the form, out of sight.
  useEffect(() => {
    if (!data) return;
    result.current?.focus({ preventScroll: true });
    result.current?.firstElementChild?.scrollIntoView({ block: 'nearest' });
  }, [data]);
  return (
    <div
      className="dbg-columns"
      // Open the section around an invalid field, since the browser cannot show its message on a hidden one.
      onInvalid={({ target }) => (target as Element).closest('details')?.setAttribute('open', '')}
    >
      <Form
        action={ceremony}
        submit={action}
        onSubmit={ceremony.run}
        onCancel={ceremony.isBusy ? cancelCeremony : undefined}
      >
        {children}
        <small>{hint}</small>
      </Form>
      <section ref={result} className="stack dbg-result" aria-label="Result" tabIndex={-1}>
        {data ? (
          <RunView run={data} />
        ) : (
          <p className="placeholder dbg-empty" role="status">
            {ceremony.isBusy ? 'Waiting for the authenticator…' : empty}
          </p>
        )}
      </section>
    </div>
  );
}

interface PromptFieldsProps {
  values: SharedChoices;
  set<Name extends keyof SharedChoices>(name: Name, value: SharedChoices[Name]): void;
}

export function PromptFields({ values, set }: PromptFieldsProps): ReactNode {
  return (
    <>
      <Ranking
        legend="Hints"
        options={HINTS}
        value={values.hints}
        onChange={(hints) => set('hints', hints)}
      />
      <Field
        label="Timeout in seconds"
        type="number"
        required
        min={1}
        max={3600}
        value={values.timeoutSeconds}
        onChange={({ target }) => set('timeoutSeconds', target.value)}
      />
    </>
  );
}
