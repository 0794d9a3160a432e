import type { ReactNode } from 'react';
import { Field, USERNAME_INPUT } from '../../../ui/controls/field.tsx';
import { keepSetupCode, useSetupCode } from '../../sign-in/setup-code.ts';

export function SetupCodeField(): ReactNode {
  return (
    <Field
      label="Set-up code"
      hint={
        <>
          It comes with the link that the server's terminal shows, or is the server's setting{' '}
          <code translate="no">SETUP_CODE</code>.
        </>
      }
      required
      autoComplete="off"
      {...USERNAME_INPUT}
      value={useSetupCode()}
      onChange={(event) => keepSetupCode(event.target.value)}
    />
  );
}
