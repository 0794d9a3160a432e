import { useMutation, useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { useLocation } from 'wouter';
import type { NewTransaction, Profile, Transaction } from '../../../src/client/index.ts';
import { SigningCheckbox } from '../components/checkbox.tsx';
import { Loaded } from '../components/loaded.tsx';
import { Page } from '../components/page.tsx';
import { BAD_AMOUNT, draftOf, PaymentFields } from '../components/payment-fields.tsx';
import { Identity } from '../components/people.tsx';
import { Problem } from '../components/problem.tsx';
import { SendButtons } from '../components/send-buttons.tsx';
import { tessera } from '../lib/api.ts';
import { useFreshBalance, useSession } from '../lib/session.ts';
import { describeRefusal, sign, useSigningChoice } from '../lib/signing.ts';
import { readTypedAmount } from '../lib/typed-amount.ts';
import { useSendOnce } from '../lib/use-send-once.ts';

type Action = Transaction['action'];

const VERBS = { pay: 'Pay', request: 'Request' };

export function PayPage({ id, action }: { id: number; action: Action }): ReactNode {
  const query = useQuery(useSession().queries.profile(id));
  useFreshBalance(id);
  return (
    <Page title={VERBS[action]}>
      <Loaded query={query}>{(person) => <PayForm person={person} action={action} />}</Loaded>
    </Page>
  );
}

function PayForm({ person, action }: { person: Profile; action: Action }): ReactNode {
  const { me, formatMoney } = useSession();
  const [, navigate] = useLocation();
  const { unresolved, isSending, isInDoubt, error, problem, send, discard } = useSendOnce(
    `${me.id} ${action} ${person.id}`,
    (body: NewTransaction, options) => tessera.createTransaction(body, options),
  );
  const signing = useMutation({ mutationFn: sign });
  const [draft, setDraft] = useState(draftOf(unresolved));
  const [wasSubmitted, setWasSubmitted] = useState(false);
  const amount = readTypedAmount(draft.typedAmount);
  const [isSigned, setIsSigned] = useSigningChoice(
    error,
    Number(amount),
    unresolved?.assertion ? true : undefined,
  );
  const verb = isSigned ? 'Sign and pay' : VERBS[action];

  function submit(): void {
    setWasSubmitted(true);
    if (!amount) return;
    const body = { targetID: person.id, action, amount, note: draft.note, audience: draft.audience };
    const open = ({ id }: Transaction): void => navigate(`/app/transactions/${id}`, { replace: true });
    signing.reset();
    // An attempt that is in doubt goes out again as it was, with its signature.
    if (!isSigned || unresolved) send(body, open);
    else signing.mutate(body, { onSuccess: (assertion) => send({ ...body, assertion }, open) });
  }

  return (
    <form
      className="card stack"
      onSubmit={(event) => {
        event.preventDefault();
        submit();
      }}
    >
      <div className="person">
        <Identity person={person} />
      </div>
      <fieldset className="stack" disabled={unresolved !== undefined || signing.isPending}>
        <PaymentFields
          draft={draft}
          amountHint={`You have ${formatMoney(me.balance)}.`}
          onChange={setDraft}
        />
        {action === 'pay' && <SigningCheckbox isChecked={isSigned} onChange={setIsSigned} />}
      </fieldset>
      <Problem
        message={
          wasSubmitted && !amount ? BAD_AMOUNT : signing.error ? describeRefusal(signing.error) : problem
        }
      />
      <SendButtons
        label={amount ? `${verb} ${formatMoney(Number(amount))}` : verb}
        isBusy={isSending || signing.isPending}
        isInDoubt={isInDoubt}
        onDiscard={discard}
      />
    </form>
  );
}
