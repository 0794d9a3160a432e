import { type ReactNode, useState } from 'react';
import type { Transaction } from '../../../../../src/client/index.ts';
import { t } from '../../../lib/language/messages.ts';
import { rich } from '../../../lib/language/rich.ts';
import { ActionButton, Outcome } from '../../../parts/action-controls.tsx';
import { Amount } from '../../../parts/amount.tsx';
import { Username } from '../../../parts/person.tsx';
import { useAction } from '../../../parts/use-action.ts';
import { Field } from '../../../ui/controls/field.tsx';
import { noteErrorOf } from '../../pay/payment-fields.tsx';
import { partiesOf } from '../../transactions/parties.ts';
import { admin } from '../queries.ts';

export function Reversal({ payment }: { payment: Transaction }): ReactNode {
  const { id, status, amount, refunded, refundOf } = payment;
  const { payer, payee } = partiesOf(payment);
  const [note, setNote] = useState('');
  // The server pays a payment back only once, so this needs no idempotency key.
  const reversal = useAction({
    send: () => admin.reverseTransaction(id, note.trim()),
    tookEffect: async () => (await admin.getDisclosed(id)).refunded === true,
    success: () => t('The payment is reversed, and both people have been told.'),
  });
  if (status !== 'settled' || refunded || refundOf !== undefined) return <Outcome of={reversal} />;
  if (payer.deleted || payee.deleted)
    return (
      <small>
        {t('This cannot be reversed, since one of its two people has left. Grant to or charge the other.')}
      </small>
    );

  const from = <Username person={payee} />;
  const to = <Username person={payer} />;
  const movement =
    amount === undefined
      ? rich('The money goes back from {from} to {to}, even if that leaves {from} overdrawn.', { from, to })
      : rich('{amount} goes back from {from} to {to}, even if that leaves {from} overdrawn.', {
          amount: <Amount of={amount} />,
          from,
          to,
        });
  const mistake =
    noteErrorOf(note) && (note.trim() === '' ? t('Say why you reverse it.') : noteErrorOf(note));
  return (
    <>
      <h2>{t('Reverse it')}</h2>
      <section className="card stack">
        <Field
          label={t('Why?')}
          hint={t('Both people see this, with your name.')}
          dir="auto"
          autoComplete="off"
          value={note}
          onChange={(event) => {
            reversal.clear();
            setNote(event.target.value);
          }}
        />
        <ActionButton
          action={mistake ? { ...reversal, run: () => reversal.refuse(mistake) } : reversal}
          look="danger"
          question={!mistake && t('Reverse this payment?')}
          consequence={
            <>
              {movement} {t('Whatever has been refunded already is not paid again. This cannot be undone.')}
            </>
          }
        >
          {t('Reverse')}
        </ActionButton>
      </section>
    </>
  );
}
