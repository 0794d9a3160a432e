import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { Audience, Person } from '../../../../src/client/index.ts';
import type { Money } from '../../api/money.ts';
import { useSession } from '../../api/session.ts';
import { charactersOf } from '../../lib/characters.ts';
import { t } from '../../lib/language/messages.ts';
import { Field } from '../../ui/controls/field.tsx';
import { settingsQuery } from '../account/queries.ts';
import { AudiencePicker } from '../audience/audience-picker.tsx';
import { narrowest } from '../audience/audiences.ts';
import { AmountField } from './amount-field.tsx';
import type { Terms } from './order.ts';

const MAX_NOTE_CHARACTERS = 280;

export interface Draft {
  typedAmount: string;
  note: string;
  audience: Audience;
}

export const BLANK_DRAFT: Draft = { typedAmount: '', note: '', audience: 'private' };

export function draftOf({ amount, note, audience }: Terms, formatForInput: Money['formatForInput']): Draft {
  return { typedAmount: formatForInput(amount), note, audience };
}

/** The widest audience that the viewer's privacy setting allows. */
export function useWidestAudience(): Audience {
  return useQuery(settingsQuery(useSession().me.id)).data?.maxAudience ?? 'public';
}

export function noteErrorOf(note: string): string | undefined {
  if (note.trim() === '') return t('Say what it is for.');
  const count = charactersOf(note).length;
  return count > MAX_NOTE_CHARACTERS
    ? t(
        'A note has at most {most, plural, one {# character} other {# characters}}, and this has {count, number}.',
        { most: MAX_NOTE_CHARACTERS, count },
      )
    : undefined;
}

export function NoteField({ note, onChange }: { note: string; onChange(note: string): void }): ReactNode {
  return (
    <Field
      label={t('What is it for?')}
      dir="auto"
      autoComplete="off"
      required
      value={note}
      onChange={(event) => onChange(event.target.value)}
    />
  );
}

interface PaymentFieldsProps {
  draft: Draft;
  /** Who is paid or asked. */
  others: Person[];
  amountHint: ReactNode;
  showsErrors: boolean;
  onChange(draft: Draft): void;
}

export function PaymentFields({
  draft,
  others,
  amountHint,
  showsErrors,
  onChange,
}: PaymentFieldsProps): ReactNode {
  const widest = useWidestAudience();
  const { me, site } = useSession();
  return (
    <>
      <AmountField
        typed={draft.typedAmount}
        hint={amountHint}
        showsErrors={showsErrors}
        onChange={(typedAmount) => onChange({ ...draft, typedAmount })}
      />
      <NoteField note={draft.note} onChange={(note) => onChange({ ...draft, note })} />
      <AudiencePicker
        value={narrowest(draft.audience, widest)}
        widest={widest}
        disclosure={{ oversight: site.oversight }}
        parties={[me, ...others]}
        onChange={(audience) => onChange({ ...draft, audience })}
      />
    </>
  );
}
