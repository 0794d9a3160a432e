// The sign-up and sign-in forms as an arm will see them, for the console's preview. They take no input, and call nothing.
import type { ReactNode } from 'react';
import { SignInField, SignInForm, SignUpForm } from '../../sign-in/passkey-forms.tsx';
import { UsernameField } from '../../sign-in/sign-up-fields.tsx';
import './views.css';
import { t } from '../../../lib/language/messages.ts';

const ignore = (): void => {};
const IDLE = { action: { notice: undefined, isBusy: false, clear: ignore }, onSubmit: ignore };

interface SampleProps {
  settings: { explanation?: string };
}

export function SampleSignUp({ settings }: SampleProps): ReactNode {
  return (
    <fieldset className="stack study-sample" aria-label={t('The sign-up form')} disabled>
      <SignUpForm {...IDLE} explanation={settings.explanation}>
        <UsernameField value="" invite="" isShared onChange={ignore} />
      </SignUpForm>
    </fieldset>
  );
}

export function SampleSignIn({ settings }: SampleProps): ReactNode {
  return (
    <fieldset className="stack study-sample" aria-label={t('The sign-in form')} disabled>
      <SignInForm {...IDLE} explanation={settings.explanation}>
        <SignInField hasAutofill={false} />
      </SignInForm>
    </fieldset>
  );
}
