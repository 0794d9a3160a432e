import type { ReactNode } from 'react';
import type { Person, Transaction } from '../../../../src/client/index.ts';
import { useSession } from '../../api/session.ts';
import { Amount } from '../../parts/amount.tsx';
import { Identity } from '../../parts/person.tsx';
import type { Prefill } from '../pay-links/links.ts';
import { spendableOf } from '../wallet/debt-note.tsx';
import { ActingAccount, Funds } from './balance-before.tsx';
import type { Payment } from './order.ts';
import { BLANK_DRAFT, type Draft, draftOf, noteErrorOf, PaymentFields } from './payment-fields.tsx';
import { ReviewForm } from './review-form.tsx';
import { useDraft } from './use-draft.ts';
import type { Sending } from './use-send-once.ts';

interface PayFormProps {
  person: Person;
  action: Transaction['action'];
  linked: Prefill | undefined;
  sending: Sending<Payment>;
}

export function PayForm({ person, action, linked, sending }: PayFormProps): ReactNode {
  const { me, hundredthsOf, formatForInput } = useSession();
  const [edited, setEdited] = useDraft<Draft>();
  const { reviewed, isSpent } = sending;
  const prefill = reviewed || isSpent ? undefined : linked;

  function startingDraft(): Draft {
    if (reviewed) return draftOf(reviewed, formatForInput);
    return prefill ? { ...BLANK_DRAFT, typedAmount: prefill.amount, note: prefill.note } : BLANK_DRAFT;
  }
  const draft = edited ?? startingDraft();
  const amount = (hundredthsOf(draft.typedAmount) ?? 0) / 100;
  const spendable = spendableOf(me);
  const shortfall = action === 'pay' && amount > spendable && (
    <>
      {me.shared ? "The account's" : 'Your'} balance of <Amount of={me.balance} />
      {me.creditLimit !== undefined && (
        <>
          , with the credit of <Amount of={me.creditLimit} />,
        </>
      )}{' '}
      does not cover <Amount of={amount} />.
    </>
  );

  return (
    <ReviewForm
      action={sending.action}
      draft={draft}
      hasAmount={amount > 0}
      mistake={shortfall || noteErrorOf(draft.note)}
      onReview={() => {
        setEdited(undefined);
        sending.review({ targetID: person.id, action, amount, note: draft.note, audience: draft.audience });
      }}
    >
      {(showsErrors) => (
        <>
          <div className="person">
            <Identity person={person} />
          </div>
          <ActingAccount action={action} />
          {prefill && <small>A link has filled this in. You can change it.</small>}
          <PaymentFields
            draft={draft}
            amountHint={
              <>
                <Funds />.{spendable < 0 && ' You can be paid, but you cannot pay.'}
              </>
            }
            showsErrors={showsErrors}
            onChange={setEdited}
          />
        </>
      )}
    </ReviewForm>
  );
}
