// The sign-up and sign-in forms, without their ceremonies. The console's preview of a study shows them too.
import type { ComponentProps, ReactNode } from 'react';
import { t } from '../../lib/language/messages.ts';
import { Form } from '../../parts/action-controls.tsx';
import { Field, USERNAME_INPUT } from '../../ui/controls/field.tsx';
import { Icon } from '../../ui/display/icon.tsx';
import { Explanation } from '../passkeys/explanation.tsx';

interface PasskeyFormProps extends Pick<ComponentProps<typeof Form>, 'action' | 'onSubmit' | 'children'> {
  /** That of a study's arm. It takes the place of the site's own words, also if it is empty. */
  explanation: string | undefined;
}

export function SignUpForm(props: PasskeyFormProps): ReactNode {
  return (
    <>
      {props.explanation === undefined && (
        <p className="lead">
          {t(
            'Your device will make a passkey: a key for this site alone, which you unlock with your fingerprint, face or PIN.',
          )}
        </p>
      )}
      <PasskeyForm label={t('Create a passkey')} {...props} />
    </>
  );
}

export function SignInForm(props: PasskeyFormProps): ReactNode {
  return <PasskeyForm label={t('Sign in with a passkey')} {...props} />;
}

function PasskeyForm({
  label,
  explanation,
  children,
  ...form
}: PasskeyFormProps & { label: string }): ReactNode {
  return (
    <Form
      {...form}
      submit={
        <>
          <Icon name="key" /> {label}
        </>
      }
      isPlain
    >
      {children}
      <Explanation text={explanation} />
    </Form>
  );
}

export function SignInField({
  hasAutofill,
  ...input
}: ComponentProps<'input'> & { hasAutofill: boolean }): ReactNode {
  return (
    <Field
      label={t('Username')}
      hint={t('Optional. Only some security keys need it.')}
      name="username"
      autoComplete={hasAutofill ? 'username webauthn' : 'username'}
      {...USERNAME_INPUT}
      {...input}
    />
  );
}
