import type { ReactNode } from 'react';
import type { Person, StandingOrder, Transaction } from '../../../../src/client/index.ts';
import { useSession } from '../../api/session.ts';
import { t } from '../../lib/language/messages.ts';
import { rich } from '../../lib/language/rich.ts';
import { Amount } from '../../parts/amount.tsx';
import { Identity } from '../../parts/person.tsx';
import type { Prefill } from '../pay-links/links.ts';
import { LaterOrRepeat } from '../standing-orders/later-or-repeat.tsx';
import {
  draftOfSchedule,
  type ScheduleDraft,
  scheduleErrorOf,
  scheduleOf,
} from '../standing-orders/schedule-draft.ts';
import { spendableOf } from '../wallet/debt-note.tsx';
import { ActingAccount, Funds } from './balance-before.tsx';
import type { Payment } from './order.ts';
import { BLANK_DRAFT, type Draft, draftOf, noteErrorOf, PaymentFields } from './payment-fields.tsx';
import { ReviewForm } from './review-form.tsx';
import { useDraft } from './use-draft.ts';
import type { Sending } from './use-send-once.ts';

interface PayDraft extends Draft {
  schedule?: ScheduleDraft;
}

interface PayFormProps {
  person: Person;
  action: Transaction['action'];
  linked: Prefill | undefined;
  sending: Sending<Payment, StandingOrder>;
}

export function PayForm({ person, action, linked, sending }: PayFormProps): ReactNode {
  const { me, hundredthsOf, formatForInput } = useSession();
  const [edited, setEdited] = useDraft<PayDraft>();
  const { reviewed, isSpent } = sending;
  const prefill = reviewed || isSpent ? undefined : linked;

  function startingDraft(): PayDraft {
    if (reviewed)
      return {
        ...draftOf(reviewed, formatForInput),
        schedule: reviewed.schedule && draftOfSchedule(reviewed.schedule),
      };
    return prefill ? { ...BLANK_DRAFT, typedAmount: prefill.amount, note: prefill.note } : BLANK_DRAFT;
  }
  const draft = edited ?? startingDraft();
  const { note, audience, schedule } = draft;
  const amount = (hundredthsOf(draft.typedAmount) ?? 0) / 100;
  const spendable = spendableOf(me);
  // A standing order needs its money only when it falls due.
  const shortfall = action === 'pay' && !schedule && amount > spendable && <Shortfall amount={amount} />;

  return (
    <ReviewForm
      action={sending.action}
      draft={draft}
      hasAmount={amount > 0}
      mistake={shortfall || noteErrorOf(note) || scheduleErrorOf(schedule)}
      onReview={() => {
        setEdited(undefined);
        sending.review({
          targetID: person.id,
          action,
          amount,
          note,
          audience,
          ...(schedule && { schedule: scheduleOf(schedule) }),
        });
      }}
    >
      {(showsErrors) => (
        <>
          <div className="person">
            <Identity person={person} />
          </div>
          <ActingAccount action={action} />
          {prefill && <small>{t('A link has filled this in. You can change it.')}</small>}
          <PaymentFields
            draft={draft}
            others={[person]}
            amountHint={
              <>
                <Funds /> {spendable < 0 && t('You can be paid, but you cannot pay.')}
              </>
            }
            showsErrors={showsErrors}
            onChange={(changed) => setEdited({ ...draft, ...changed })}
          />
          <LaterOrRepeat
            draft={schedule}
            onChange={(changed) => setEdited({ ...draft, schedule: changed })}
          />
        </>
      )}
    </ReviewForm>
  );
}

function Shortfall({ amount: wanted }: { amount: number }): ReactNode {
  const { me } = useSession();
  const amount = <Amount of={wanted} />;
  const balance = <Amount of={me.balance} />;
  const excess = <Amount of={wanted - spendableOf(me)} />;
  if (me.creditLimit === undefined)
    return me.shared
      ? rich("The account's balance of {balance} does not cover {amount}.", { balance, amount })
      : rich('Your balance of {balance} does not cover {amount}.', { balance, amount });
  return me.shared
    ? rich("That is {excess} beyond the account's credit limit. An organiser can raise it.", { excess })
    : rich('That is {excess} beyond your credit limit. An organiser can raise it.', { excess });
}
