import type { ReactNode } from 'react';
import type { Transaction } from '../../../../../src/client/index.ts';
import { useSession } from '../../../api/session.ts';
import { t } from '../../../lib/language/messages.ts';
import { rich } from '../../../lib/language/rich.ts';
import { Amount } from '../../../parts/amount.tsx';
import { Identity } from '../../../parts/person.tsx';
import { Empty } from '../../../ui/display/empty.tsx';
import { AmountField } from '../../pay/amount-field.tsx';
import { ActingAccount } from '../../pay/balance-before.tsx';
import type { Payment } from '../../pay/order.ts';
import { type Draft, draftOf, NoteField, noteErrorOf } from '../../pay/payment-fields.tsx';
import { ReviewForm } from '../../pay/review-form.tsx';
import { useDraft } from '../../pay/use-draft.ts';
import type { Sending } from '../../pay/use-send-once.ts';
import { noteOf } from '../note.tsx';
import { partiesOf } from '../parties.ts';
import { hundredthsLeftOf, useMayRefund } from './refundable.ts';

interface RefundFormProps {
  payment: Transaction;
  sending: Sending<Payment>;
}

export function RefundForm({ payment, sending }: RefundFormProps): ReactNode {
  const { hundredthsOf, formatForInput } = useSession();
  const [edited, setEdited] = useDraft<Draft>();
  const mayRefund = useMayRefund(payment);
  if (!mayRefund)
    return (
      <Empty icon="receive" action={{ href: `/app/transactions/${payment.id}`, label: t('See the payment') }}>
        {payment.refunded ? t('All of this has been paid back.') : t('You cannot refund this.')}
      </Empty>
    );

  const { payer } = partiesOf(payment);
  const left = hundredthsLeftOf(payment);
  const whole = { amount: left / 100, note: t('Refund', { context: 'noun' }), audience: 'private' } as const;
  const draft = edited ?? draftOf(sending.reviewed ?? whole, formatForInput);
  const hundredths = hundredthsOf(draft.typedAmount) ?? 0;
  const atMost = rich('You can pay back up to {amount}.', { amount: <Amount of={left / 100} /> });

  function review(): void {
    setEdited(undefined);
    sending.review({
      ...whole,
      action: 'pay',
      targetID: payer.id,
      amount: hundredths / 100,
      note: draft.note,
    });
  }

  return (
    <ReviewForm
      action={sending.action}
      draft={draft}
      hasAmount={hundredths > 0}
      mistake={
        hundredths > left ? (
          <>
            {t('That is too much.')} {atMost}
          </>
        ) : (
          noteErrorOf(draft.note)
        )
      }
      onReview={review}
    >
      {(showsErrors) => (
        <>
          <div className="portrait">
            <Identity person={payer} />
            <p className="note" dir="auto">
              {noteOf(payment)}
            </p>
          </div>
          <ActingAccount action="pay" />
          <AmountField
            typed={draft.typedAmount}
            hint={atMost}
            showsErrors={showsErrors}
            onChange={(typedAmount) => setEdited({ ...draft, typedAmount })}
          />
          <NoteField note={draft.note} onChange={(note) => setEdited({ ...draft, note })} />
        </>
      )}
    </ReviewForm>
  );
}
