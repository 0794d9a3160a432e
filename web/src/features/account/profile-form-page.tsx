import type { ReactNode } from 'react';
import type { ProfileChanges } from '../../../../src/client/index.ts';
import { tessera } from '../../api/client.ts';
import { causeOf } from '../../api/errors.ts';
import { useSession } from '../../api/session.ts';
import { t } from '../../lib/language/messages.ts';
import { rich } from '../../lib/language/rich.ts';
import { holdsAll, useEdits } from '../../lib/use-edits.ts';
import { Form } from '../../parts/action-controls.tsx';
import { Username } from '../../parts/person.tsx';
import { useAction } from '../../parts/use-action.ts';
import { Field } from '../../ui/controls/field.tsx';
import { signalAccount } from '../passkeys/signals.ts';
import { AccountSection } from './section.tsx';

const FIELDS = [
  { name: 'firstName', label: t('First name'), autoComplete: 'given-name', dir: 'auto' },
  { name: 'lastName', label: t('Last name'), autoComplete: 'family-name', dir: 'auto' },
  {
    name: 'email',
    label: t('Email'),
    autoComplete: 'email',
    inputMode: 'email',
    hint: t('Other people cannot see it.'),
  },
  {
    name: 'phoneNumber',
    label: t('Phone number'),
    autoComplete: 'tel',
    type: 'tel',
    hint: t('Other people cannot see it.'),
  },
] as const;

// A shared account has one name, which is kept as its first name.
const SHARED_FIELDS = [{ name: 'firstName', label: t('Name'), autoComplete: 'off', dir: 'auto' }] as const;

/** The server's English calls a field by its name in the API, such as `phoneNumber`. */
const withPlainFieldName = (message: string): string => message.replace(/(?<=first|last|phone)N/, ' n');

export function ProfileFormPage(): ReactNode {
  const { me } = useSession();
  const { values, changes, set, reset } = useEdits(me.shared ? { ...me, firstName: me.displayName } : me);
  const fields = me.shared ? SHARED_FIELDS : FIELDS;
  const toSend = me.shared && 'firstName' in changes ? { ...changes, lastName: null } : changes;
  const save = useAction({
    send: (wanted: ProfileChanges) => tessera.updateMe(wanted),
    tookEffect: async (wanted) => holdsAll(await tessera.getMe(), wanted),
    onDone() {
      reset();
      void signalAccount();
    },
    success: () => t('Saved.'),
    explain: (error) =>
      me.shared ? causeOf(error).replace('firstName', 'name') : withPlainFieldName(causeOf(error)),
  });
  const username = <Username person={me} />;
  return (
    <AccountSection
      title={t('Profile')}
      lead={
        me.shared
          ? rich('Other people see this name beside {username}, which cannot change.', { username })
          : rich('Other people see your name beside {username}, which cannot change.', { username })
      }
    >
      <Form action={save} submit={t('Save')} onSubmit={() => save.run(toSend)}>
        {fields.map((field) => (
          <Field
            key={field.name}
            {...field}
            value={values[field.name] ?? ''}
            onChange={(event) => set(field.name, event.target.value)}
          />
        ))}
      </Form>
    </AccountSection>
  );
}
