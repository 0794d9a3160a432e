import type { ReactNode } from 'react';
import type { Member, MemberChanges } from '../../../../../src/client/index.ts';
import { t } from '../../../lib/language/messages.ts';
import { holdsAll, useEdits } from '../../../lib/use-edits.ts';
import { Form } from '../../../parts/action-controls.tsx';
import { useAction } from '../../../parts/use-action.ts';
import { Field } from '../../../ui/controls/field.tsx';
import { explainField } from '../field-error.ts';
import { admin } from '../queries.ts';

const FIELDS = { firstName: { label: t('First name') }, lastName: { label: t('Last name') } };

type Names = Pick<MemberChanges, 'firstName' | 'lastName'>;

export function NameForm({ member }: { member: Member }): ReactNode {
  const { values, changes, set, reset } = useEdits<Names>(member);
  const save = useAction({
    send: (names: Names) => admin.updateMember(member.id, names),
    tookEffect: async (names) => holdsAll(await admin.getMember(member.id), names),
    onDone: reset,
    success: () => t('Saved.'),
    explain: (error) => explainField(error, FIELDS),
  });
  return (
    <>
      <h2>{t('Name')}</h2>
      <Form action={save} submit={t('Rename')} look="quiet" onSubmit={() => save.run(changes)}>
        <div className="pair">
          {(['firstName', 'lastName'] as const).map((name) => (
            <Field
              key={name}
              label={FIELDS[name].label}
              autoComplete="off"
              dir="auto"
              value={values[name] ?? ''}
              onChange={(event) => set(name, event.target.value)}
            />
          ))}
        </div>
        <small>{t('They are told of a new name. Their username cannot change.')}</small>
      </Form>
    </>
  );
}
