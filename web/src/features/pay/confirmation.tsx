import type { ReactNode } from 'react';
import type { Person, StandingOrder } from '../../../../src/client/index.ts';
import { t } from '../../lib/language/messages.ts';
import { rich } from '../../lib/language/rich.ts';
import { Amount } from '../../parts/amount.tsx';
import { Identity } from '../../parts/person.tsx';
import { narrowest } from '../audience/audiences.ts';
import { ActingAccount, BalanceBefore } from './balance-before.tsx';
import type { Order, Payment } from './order.ts';
import { usePayeeCautions } from './payee-cautions.tsx';
import { useWidestAudience } from './payment-fields.tsx';
import { SendButtons } from './send-buttons.tsx';
import { useSigningChoice, withSignature } from './signing.ts';
import { SigningCheckbox } from './signing-checkbox.tsx';
import { TermsSummary } from './terms-summary.tsx';
import type { Sending } from './use-send-once.ts';

interface ConfirmationProps {
  person: Person;
  order: Order<Payment>;
  sending: Sending<Payment, StandingOrder>;
}

export function Confirmation({ person, order, sending }: ConfirmationProps): ReactNode {
  const { assertion, oversight: _saidEarlier, ...payment } = order.body;
  const { amount } = payment;
  const body = { ...payment, audience: narrowest(payment.audience, useWidestAudience()) };
  const { error, isBusy, notice, clear, run } = sending.action;
  const { cautions, isKnown, isRepeat } = usePayeeCautions(person, amount, { isRetry: sending.isInDoubt });
  // While its outcome is unknown, the payment could be warned of as a repeat of itself.
  const mayWarn = notice?.tone !== 'doubt';
  const [isSigned, setIsSigned] = useSigningChoice(error, amount, assertion ? true : undefined);
  const isPaying = payment.action === 'pay';
  const shown = <Amount of={amount} />;
  const payLabel = isSigned
    ? rich('Sign and pay {amount}', { amount: shown })
    : rich('Pay {amount}', { amount: shown });

  return (
    <section className="card stack" aria-label={t('Summary')}>
      <TermsSummary terms={{ ...body, oversight: sending.oversight }} others={[person]}>
        <Identity person={person} />
      </TermsSummary>
      <ActingAccount action={payment.action} />
      {isPaying && (
        <>
          {mayWarn && cautions}
          <fieldset disabled={isBusy || sending.isInDoubt} onChange={clear}>
            <SigningCheckbox isChecked={isSigned} onChange={setIsSigned} />
          </fieldset>
          <BalanceBefore amount={amount} />
        </>
      )}
      <SendButtons
        sending={sending}
        isReady={isKnown || !isPaying}
        retryLabel={isPaying && mayWarn && isRepeat ? t('Pay them a second time') : undefined}
        onSend={() => run({ ...order, body, sign: isSigned ? withSignature : undefined })}
      >
        <span>{isPaying ? payLabel : rich('Request {amount}', { amount: shown })}</span>
      </SendButtons>
    </section>
  );
}
