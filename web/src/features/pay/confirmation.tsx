import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { Person } from '../../../../src/client/index.ts';
import { Amount, LargeAmount } from '../../parts/amount.tsx';
import { Identity } from '../../parts/person.tsx';
import { Icon } from '../../ui/display/icon.tsx';
import { Message } from '../../ui/display/message.tsx';
import { AUDIENCE_TEXTS, narrowest } from '../audience/audiences.ts';
import type { Payment } from './order.ts';
import { usePayeeCautions } from './payee-cautions.tsx';
import { useWidestAudience } from './payment-fields.tsx';
import { describeRefusal } from './refusals.tsx';
import { SendButtons } from './send-buttons.tsx';
import { sign, useSigningChoice } from './signing.ts';
import { SigningCheckbox } from './signing-checkbox.tsx';
import type { useSendOnce } from './use-send-once.tsx';

interface ConfirmationProps {
  person: Person;
  payment: Payment;
  idempotencyKey: string | undefined;
  sending: ReturnType<typeof useSendOnce<Payment>>;
}

export function Confirmation({ person, payment, idempotencyKey, sending }: ConfirmationProps): ReactNode {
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
    // A retry sends the stored attempt unchanged, with its signature, so it needs no second passkey prompt.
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
        <LargeAmount of={amount} />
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
      <Message>{signing.error ? describeRefusal(signing.error) : sending.problem}</Message>
      <SendButtons
        label={
          sending.isSending ? (
            'Sending…'
          ) : (
            <span>
              {verb} <Amount of={amount} />
            </span>
          )
        }
        isBusy={sending.isSending || signing.isPending || (action === 'pay' && !isKnown)}
        isInDoubt={sending.isInDoubt}
        onSend={send}
        onDiscard={sending.discard}
      />
    </section>
  );
}
