import type { ReactNode } from 'react';
import type { Member, MemberChanges } from '../../../../../src/client/index.ts';
import { causeOf } from '../../../api/errors.ts';
import { holdsAll, useEdits } from '../../../lib/use-edits.ts';
import { Form } from '../../../parts/action-controls.tsx';
import { useAction } from '../../../parts/use-action.ts';
import { Field } from '../../../ui/controls/field.tsx';
import { admin } from '../queries.ts';

const FIELDS = [
  { name: 'firstName', label: 'First name' },
  { name: 'lastName', label: 'Last name' },
] as const;

type Names = Pick<MemberChanges, 'firstName' | 'lastName'>;

export function NameForm({ member }: { member: Member }): ReactNode {
  const { values, changes, set, reset } = useEdits<Names>(member);
  const save = useAction({
    send: (names: Names) => admin.updateMember(member.id, names),
    tookEffect: async (names) => holdsAll(await admin.getMember(member.id), names),
    onDone: reset,
    success: () => 'Saved.',
    explain: (error) =>
      FIELDS.reduce((text, { name, label }) => text.replace(name, label.toLowerCase()), causeOf(error)),
  });
  return (
    <>
      <h2>Name</h2>
      <Form action={save} submit="Rename" look="quiet" onSubmit={() => save.run(changes)}>
        <div className="pair">
          {FIELDS.map(({ name, label }) => (
            <Field
              key={name}
              label={label}
              autoComplete="off"
              dir="auto"
              value={values[name] ?? ''}
              onChange={(event) => set(name, event.target.value)}
            />
          ))}
        </div>
        <small>They are told of a new name. Their username cannot change.</small>
      </Form>
    </>
  );
}
