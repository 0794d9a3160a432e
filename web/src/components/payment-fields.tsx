import type { ReactNode } from 'react';
import type { Audience } from '../../../src/client/index.ts';
import { useSession } from '../lib/session.ts';
import { AudiencePicker } from './audience-picker.tsx';
import { Field } from './field.tsx';

export const BAD_AMOUNT =
  'Enter an amount above 0 with at most two decimals and no thousands separator, like 1200.50.';

export interface Draft {
  typedAmount: string;
  note: string;
  audience: Audience;
}

export function draftOf(body?: { amount: number | string; note: string; audience?: Audience }): Draft {
  return {
    typedAmount: String(body?.amount ?? ''),
    note: body?.note ?? '',
    audience: body?.audience ?? 'private',
  };
}

interface PaymentFieldsProps {
  draft: Draft;
  amountHint: string;
  onChange(draft: Draft): void;
}

export function PaymentFields({ draft, amountHint, onChange }: PaymentFieldsProps): ReactNode {
  const { currency } = useSession();
  return (
    <>
      <Field
        label={`Amount in ${currency.name}`}
        hint={amountHint}
        className="amount-input"
        inputMode="decimal"
        autoComplete="off"
        placeholder="0.00"
        required
        value={draft.typedAmount}
        onChange={(event) => onChange({ ...draft, typedAmount: event.target.value })}
      />
      <Field
        label="What is it for?"
        dir="auto"
        autoComplete="off"
        required
        value={draft.note}
        onChange={(event) => onChange({ ...draft, note: event.target.value })}
      />
      <AudiencePicker value={draft.audience} onChange={(audience) => onChange({ ...draft, audience })} />
    </>
  );
}
