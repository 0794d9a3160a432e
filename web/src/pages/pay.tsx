import { useMutation, useQuery } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { useLocation } from 'wouter';
import { type Audience, type Profile, TesseraError, type Transaction } from '../../../src/client/index.ts';
import { AudiencePicker } from '../components/audience-picker.tsx';
import { Field } from '../components/field.tsx';
import { Loaded } from '../components/loaded.tsx';
import { Page } from '../components/page.tsx';
import { Identity } from '../components/people.tsx';
import { Problem } from '../components/problem.tsx';
import { refreshEverything, tessera } from '../lib/api.ts';
import { useSession } from '../lib/session.ts';
import { readTypedAmount } from '../lib/typed-amount.ts';

type Action = Transaction['action'];

const VERBS = { pay: 'Pay', request: 'Request' };
const BAD_AMOUNT =
  'Enter an amount above 0 with at most two decimals and no thousands separator, like 1200.50.';
const OUTCOME_UNKNOWN =
  'The server did not answer, so this may or may not have gone through. Trying again is safe: it will not happen twice.';

export function PayPage({ id, action }: { id: number; action: Action }): ReactNode {
  const query = useQuery(useSession().queries.profile(id));
  return (
    <Page title={VERBS[action]}>
      <Loaded query={query}>{(person) => <PayForm person={person} action={action} />}</Loaded>
    </Page>
  );
}

function PayForm({ person, action }: { person: Profile; action: Action }): ReactNode {
  const { me, currency, formatMoney } = useSession();
  const [, navigate] = useLocation();
  const [typedAmount, setTypedAmount] = useState('');
  const [note, setNote] = useState('');
  const [audience, setAudience] = useState<Audience>('private');
  // One key for the life of the form: however often it is sent, at most one transaction comes of it.
  const [idempotencyKey] = useState(() => crypto.randomUUID());
  const amount = readTypedAmount(typedAmount);

  const send = useMutation({
    async mutationFn() {
      if (!amount) throw new Error(BAD_AMOUNT);
      return tessera.createTransaction(
        { targetID: person.id, action, amount, note, audience },
        { idempotencyKey },
      );
    },
    onSuccess: () => void refreshEverything(),
  });
  const isInDoubt = send.error instanceof TesseraError && send.error.isOutcomeUnknown;
  const label = amount ? `${VERBS[action]} ${formatMoney(Number(amount))}` : VERBS[action];

  return (
    <form
      className="card stack"
      onSubmit={(event) => {
        event.preventDefault();
        send.mutate(undefined, {
          onSuccess: ({ id }) => navigate(`/app/transactions/${id}`, { replace: true }),
        });
      }}
    >
      <div className="person">
        <Identity person={person} />
      </div>
      <fieldset className="stack" disabled={isInDoubt}>
        <Field
          label={`Amount in ${currency.name}`}
          hint={`You have ${formatMoney(me.balance)}.`}
          className="amount-input"
          inputMode="decimal"
          autoComplete="off"
          placeholder="0.00"
          required
          value={typedAmount}
          onChange={(event) => setTypedAmount(event.target.value)}
        />
        <Field
          label="What is it for?"
          dir="auto"
          autoComplete="off"
          required
          value={note}
          onChange={(event) => setNote(event.target.value)}
        />
        <AudiencePicker value={audience} onChange={setAudience} />
      </fieldset>
      <Problem message={isInDoubt ? OUTCOME_UNKNOWN : send.error?.message} />
      <button type="submit" className="button primary" disabled={send.isPending}>
        {isInDoubt ? 'Try again' : label}
      </button>
    </form>
  );
}
