import type { ReactNode } from 'react';
import type { Transaction } from '../../../../../src/client/index.ts';
import { t } from '../../../lib/language/messages.ts';
import { rich } from '../../../lib/language/rich.ts';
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
  const amount = <Amount of={body.amount} />;
  return (
    <section className="card stack" aria-label={t('Summary')}>
      <TermsSummary terms={{ ...body, oversight: sending.oversight }} others={[partiesOf(payment).payer]}>
        <Identity person={partiesOf(payment).payer} />
      </TermsSummary>
      <ActingAccount action="pay" />
      {payment.refundedAmount !== undefined && (
        <Caution>
          {rich('{part} of the {total} has been paid back already.', {
            part: <Amount of={payment.refundedAmount} />,
            total: <Amount of={payment.amount} />,
          })}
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
          {isSigned ? rich('Sign and refund {amount}', { amount }) : rich('Refund {amount}', { amount })}
        </span>
      </SendButtons>
    </section>
  );
}
