import type { ReactNode } from 'react';
import type { Review } from '../../../../../src/client/index.ts';
import { useSession } from '../../../api/session.ts';
import { t } from '../../../lib/language/messages.ts';
import { useAction } from '../../../parts/use-action.ts';
import { Field } from '../../../ui/controls/field.tsx';
import { AmountField } from '../../pay/amount-field.tsx';
import { noteErrorOf } from '../../pay/payment-fields.tsx';
import { ReviewForm } from '../../pay/review-form.tsx';
import { useDraft } from '../../pay/use-draft.ts';
import { LaterOrRepeat } from '../../standing-orders/later-or-repeat.tsx';
import { type ScheduleDraft, scheduleErrorOf, scheduleOf } from '../../standing-orders/schedule-draft.ts';
import { admin } from '../queries.ts';
import type { OrderKind, Terms } from './order.ts';
import { useOrderPreset } from './order-preset.ts';
import { mistakeIn, type Recipients, RecipientsField, toInput } from './recipients-field.tsx';

interface Draft {
  typedAmount: string;
  note: string;
  recipients: Recipients;
  schedule?: ScheduleDraft;
}

const AMOUNT_HINTS = {
  grant: t('Each person gets this much.'),
  charge: t('Each person pays this much.'),
  reset: t('Each person starts the term with this balance. It can be 0.'),
};

interface OrderFormProps {
  kind: OrderKind;
  onReviewed(terms: Terms, review: Review): void;
}

export function OrderForm({ kind, onReviewed }: OrderFormProps): ReactNode {
  const { formatForInput, hundredthsOf } = useSession();
  const { people, amount } = useOrderPreset();
  const [saved, setDraft] = useDraft<Draft>();
  const draft: Draft = saved ?? {
    typedAmount: amount === undefined ? '' : formatForInput(amount),
    note: kind === 'reset' ? t('New term') : '',
    // A fine is seldom meant for everyone.
    recipients: { scope: people || kind === 'charge' ? 'people' : 'all', people: people ?? [], group: '' },
  };
  const { typedAmount, note, recipients, schedule } = draft;
  const hundredths = hundredthsOf(typedAmount);
  const reviewing = useAction({
    send: ({ note: _note, schedule: _schedule, ...input }: Terms) => admin.reviewOperation(input),
    tookEffect: null,
    onDone: (review, terms) => review && onReviewed(terms, review),
  });
  return (
    <ReviewForm
      action={reviewing}
      hasAmount={kind === 'reset' ? hundredths !== undefined : Boolean(hundredths)}
      mistake={noteErrorOf(note) ?? mistakeIn(recipients) ?? scheduleErrorOf(schedule)}
      draft={draft}
      onReview={() =>
        reviewing.run({
          kind,
          amount: (hundredths ?? 0) / 100,
          note: note.trim(),
          ...toInput(recipients),
          schedule: schedule && scheduleOf(schedule),
        })
      }
    >
      {(showsErrors) => (
        <>
          <AmountField
            typed={typedAmount}
            hint={AMOUNT_HINTS[kind]}
            allowsZero={kind === 'reset'}
            showsErrors={showsErrors}
            onChange={(typed) => setDraft({ ...draft, typedAmount: typed })}
          />
          <Field
            label={t('What is it for?')}
            hint={t('They see this, with your name.')}
            dir="auto"
            autoComplete="off"
            required
            value={note}
            onChange={(event) => setDraft({ ...draft, note: event.target.value })}
          />
          <RecipientsField
            isForReset={kind === 'reset'}
            recipients={recipients}
            onChange={(changed) => setDraft({ ...draft, recipients: changed })}
          />
          {kind !== 'reset' && (
            <LaterOrRepeat
              draft={schedule}
              onChange={(changed) => setDraft({ ...draft, schedule: changed })}
            />
          )}
        </>
      )}
    </ReviewForm>
  );
}
