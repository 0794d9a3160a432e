import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { Person } from '../../../../src/client/index.ts';
import { SigningCheckbox } from '../../components/checkbox.tsx';
import { Figure } from '../../components/figure.tsx';
import { Icon } from '../../components/icon.tsx';
import { usePayeeCautions } from '../../components/payee-cautions.tsx';
import { useWidestAudience } from '../../components/payment-fields.tsx';
import { Identity } from '../../components/people.tsx';
import { Problem } from '../../components/problem.tsx';
import { SendButtons } from '../../components/send-buttons.tsx';
import { AUDIENCE_TEXTS, narrowest } from '../../lib/audiences.ts';
import { useSession } from '../../lib/session.ts';
import { describeRefusal, sign, useSigningChoice } from '../../lib/signing.ts';
import type { useSendOnce } from '../../lib/use-send-once.ts';
import type { Payment } from './order.ts';

interface ConfirmationProps {
  person: Person;
  payment: Payment;
  idempotencyKey: string | undefined;
  sending: ReturnType<typeof useSendOnce<Payment>>;
}

export function Confirmation({ person, payment, idempotencyKey, sending }: ConfirmationProps): ReactNode {
  const { formatMoney } = useSession();
  const { action, amount, note } = payment;
  const audience = narrowest(payment.audience, useWidestAudience());
  const { cautions, isKnown } = usePayeeCautions(person, amount);
  const signing = useMutation({ mutationFn: sign });
  const [isSigned, setIsSigned] = useSigningChoice(
    sending.error,
    amount,
    payment.assertion ? true : undefined,
  );
  const isSent = sending.unresolved !== undefined;
  const verb = action === 'request' ? 'Request' : isSigned ? 'Sign and pay' : 'Pay';

  function send(): void {
    const shown = { ...payment, audience };
    signing.reset();
    // An attempt that is in doubt goes out again as it was, with its signature.
    if (!isSigned || isSent) sending.send(shown, idempotencyKey);
    else
      signing.mutate(shown, {
        onSuccess: (assertion) => sending.send({ ...shown, assertion }, idempotencyKey),
      });
  }

  return (
    <section className="card stack" aria-label="Summary">
      <div className="portrait">
        <Identity person={person} />
        <Figure text={formatMoney(amount)} />
        <p className="note" dir="auto">
          {note}
        </p>
      </div>
      <p className="audience">
        <Icon name={audience} />
        <span>
          <strong>{AUDIENCE_TEXTS[audience].label}</strong>
          <br />
          {AUDIENCE_TEXTS[audience].meaning}
        </span>
      </p>
      {action === 'pay' && (
        <>
          {!sending.isInDoubt && cautions}
          <fieldset disabled={isSent || signing.isPending}>
            <SigningCheckbox isChecked={isSigned} onChange={setIsSigned} />
          </fieldset>
        </>
      )}
      <Problem message={signing.error ? describeRefusal(signing.error, formatMoney) : sending.problem} />
      <SendButtons
        label={sending.isSending ? 'Sending…' : `${verb} ${formatMoney(amount)}`}
        isBusy={sending.isSending || signing.isPending || (action === 'pay' && !isKnown)}
        isInDoubt={sending.isInDoubt}
        onSend={send}
        onDiscard={sending.discard}
      />
    </section>
  );
}
