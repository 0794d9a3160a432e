import { type ReactNode, useState } from 'react';
import type { RosterAnswer, RosterInput } from '../../../../../src/client/index.ts';
import { t } from '../../../lib/language/messages.ts';
import { Field } from '../../../ui/controls/field.tsx';
import { Select } from '../../../ui/controls/select.tsx';
import { UserText } from '../../../ui/display/user-text.tsx';
import { GroupField } from '../members/group-field.tsx';

const USES = [
  { value: 'firstName', label: t('First name') },
  { value: 'lastName', label: t('Last name') },
  { value: 'fullName', label: t('Whole name') },
  { value: 'lastNameFirst', label: t('Whole name, last name first') },
  { value: 'username', label: t('Username') },
  { value: 'group', label: t('Group') },
  { value: 'ignore', label: t('Leave out') },
] as const;

interface CorrectionsProps {
  answer: RosterAnswer;
  input: RosterInput;
  onChange(changes: RosterInput): void;
}

export function Corrections({ answer, input, onChange }: CorrectionsProps): ReactNode {
  const [typedLine, setTypedLine] = useState(String(answer.headingLine));
  const uses = input.columns ?? answer.columns.map(({ use }) => use);
  const columns = answer.columns.map((column, place) => ({ ...column, place }));
  return (
    <>
      <div className="pair">
        {columns.map(({ heading, samples, use, place }) => (
          <div key={place} className="roster-column">
            <Select
              label={heading ? <UserText>{heading}</UserText> : t('Column {number}', { number: place + 1 })}
              options={USES}
              value={uses[place] ?? use}
              onChange={(chosen) =>
                onChange({ columns: uses.map((old, at) => (at === place ? chosen : old)) })
              }
            />
            <small translate="no">
              <UserText>{samples.join(' · ')}</UserText>
            </small>
          </div>
        ))}
      </div>
      <div className="pair">
        <Field
          label={t('Line of the headings')}
          hint={t('0 if the list has none.')}
          type="number"
          inputMode="numeric"
          min={0}
          value={typedLine}
          onChange={({ target: { value } }) => {
            setTypedLine(value);
            // Other headings call for a new guess at the columns.
            if (/^\d{1,7}$/.test(value)) onChange({ headingLine: Number(value), columns: undefined });
          }}
        />
        <GroupField
          typed={input.group ?? ''}
          optionalHint={t('Optional. For those to whom the list gives none.')}
          onChange={(group) => onChange({ group })}
        />
      </div>
    </>
  );
}
