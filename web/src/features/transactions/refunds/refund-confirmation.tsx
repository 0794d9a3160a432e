import type { ReactNode } from 'react';
import type { Transaction } from '../../../../../src/client/index.ts';
import { Amount } from '../../../parts/amount.tsx';
import { Identity } from '../../../parts/person.tsx';
import { Caution } from '../../../ui/display/caution.tsx';
import { ActingAccount, BalanceBefore } from '../../pay/balance-before.tsx';
import type { Order, Payment } from '../../pay/order.ts';
import { SendButtons } from '../../pay/send-buttons.tsx';
import { useSigningChoice, withSignature } from '../../pay/signing.ts';
import { SigningCheckbox } from '../../pay/signing-checkbox.tsx';
import { TermsSummary } from '../../pay/terms-summary.tsx';
import type { Sending } from '../../pay/use-send-once.ts';
import { partiesOf } from '../parties.ts';

interface RefundConfirmationProps {
  /** What is being paid back. */
  payment: Transaction;
  order: Order<Payment>;
  sending: Sending<Payment>;
}

/** Unlike a payment's it warns of no stranger, since the money can only go back to where it came from. */
export function RefundConfirmation({ payment, order, sending }: RefundConfirmationProps): ReactNode {
  const { assertion, oversight: _saidEarlier, ...body } = order.body;
  const { error, isBusy, clear, run } = sending.action;
  const [isSigned, setIsSigned] = useSigningChoice(error, body.amount, assertion ? true : undefined);
  return (
    <section className="card stack" aria-label="Summary">
      <TermsSummary terms={{ ...body, oversight: sending.oversight }} others={[partiesOf(payment).payer]}>
        <Identity person={partiesOf(payment).payer} />
      </TermsSummary>
      <ActingAccount action="pay" />
      {payment.refundedAmount !== undefined && (
        <Caution>
          <Amount of={payment.refundedAmount} /> of the <Amount of={payment.amount} /> has been paid back
          already.
        </Caution>
      )}
      <fieldset disabled={isBusy || sending.isInDoubt} onChange={clear}>
        <SigningCheckbox isChecked={isSigned} onChange={setIsSigned} />
      </fieldset>
      <BalanceBefore amount={body.amount} />
      <SendButtons
        sending={sending}
        onSend={() => run({ ...order, body, sign: isSigned ? withSignature : undefined })}
      >
        <span>
          {isSigned ? 'Sign and refund' : 'Refund'} <Amount of={body.amount} />
        </span>
      </SendButtons>
    </section>
  );
}
