import type { ReactNode } from 'react';
import { t } from '../../../lib/language/messages.ts';
import { rich } from '../../../lib/language/rich.ts';
import { Field, USERNAME_INPUT } from '../../../ui/controls/field.tsx';
import { keepSetupCode, useSetupCode } from '../../sign-in/setup-code.ts';

export function SetupCodeField(): ReactNode {
  return (
    <Field
      label={t('Set-up code')}
      hint={rich(
        "It comes with the link that the server's terminal shows, or is the server's setting <variable>SETUP_CODE</variable>.",
        { variable: (text) => <code translate="no">{text}</code> },
      )}
      required
      autoComplete="off"
      {...USERNAME_INPUT}
      value={useSetupCode()}
      onChange={(event) => keepSetupCode(event.target.value)}
    />
  );
}
