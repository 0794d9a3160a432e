import { type ReactNode, useState } from 'react';
import { useSearchParams } from 'wouter';
import type { Person, Transaction } from '../../../../src/client/index.ts';
import { useSession } from '../../api/session.ts';
import { Amount } from '../../parts/amount.tsx';
import { Identity } from '../../parts/person.tsx';
import { Button } from '../../ui/controls/button.tsx';
import { Message } from '../../ui/display/message.tsx';
import { readPrefill } from '../pay-links/links.ts';
import type { Order, Payment } from './order.ts';
import { BLANK_DRAFT, type Draft, draftOf, noteErrorOf, PaymentFields } from './payment-fields.tsx';

interface PayFormProps {
  person: Person;
  action: Transaction['action'];
  /** The order that was made from this form, if the person has come back to it from the confirmation. */
  order: Order | undefined;
  /** Whether that order has gone through. */
  isDone: boolean;
  onReview(payment: Payment): void;
}

export function PayForm({ person, action, order, isDone, onReview }: PayFormProps): ReactNode {
  const { me, hundredthsOf, formatForInput } = useSession();
  const linked = readPrefill(useSearchParams()[0]);
  const [edited, setEdited] = useState<Draft>();
  const [showsErrors, setShowsErrors] = useState(false);

  function startingDraft(): Draft {
    if (isDone) return BLANK_DRAFT;
    if (!order) return { ...BLANK_DRAFT, typedAmount: linked.amount, note: linked.note };
    return draftOf(order.payment, formatForInput);
  }
  const draft = edited ?? startingDraft();
  const amount = (hundredthsOf(draft.typedAmount) ?? 0) / 100;
  const exceedsBalance = action === 'pay' && amount > (me.balance ?? 0);
  const fault = exceedsBalance ? (
    <>
      Your balance of <Amount of={me.balance} /> does not cover <Amount of={amount} />.
    </>
  ) : (
    noteErrorOf(draft.note)
  );

  return (
    <form
      className="card stack"
      onSubmit={(event) => {
        event.preventDefault();
        setShowsErrors(true);
        if (amount > 0 && !fault)
          onReview({ targetID: person.id, action, amount, note: draft.note, audience: draft.audience });
      }}
    >
      <div className="person">
        <Identity person={person} />
      </div>
      {!order && (linked.amount || linked.note) && (
        <small>A link has filled this in. You can change it.</small>
      )}
      <PaymentFields
        draft={draft}
        amountHint={
          <>
            You have <Amount of={me.balance} />.
          </>
        }
        showsErrors={showsErrors}
        onChange={(changed) => {
          setEdited(changed);
          setShowsErrors(false);
        }}
      />
      <Message>{showsErrors && fault}</Message>
      <Button type="submit" look="primary">
        Review
      </Button>
    </form>
  );
}
