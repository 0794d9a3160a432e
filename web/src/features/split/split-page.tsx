import { type ReactNode, useState } from 'react';
import { useLocation } from 'wouter';
import { equalShares, type NewSplit, TesseraError } from '../../../../src/client/index.ts';
import { tessera } from '../../api/client.ts';
import { useSession } from '../../api/session.ts';
import { Page } from '../../layout/page.tsx';
import { SegmentedControl } from '../../ui/controls/segmented-control.tsx';
import { Message } from '../../ui/display/message.tsx';
import { EarlierAttempt } from '../pay/earlier-attempt.tsx';
import { BLANK_DRAFT, draftOf, noteErrorOf, PaymentFields } from '../pay/payment-fields.tsx';
import { SendButtons } from '../pay/send-buttons.tsx';
import { useSendOnce } from '../pay/use-send-once.tsx';
import { PeoplePicker } from './people-picker.tsx';
import { type Share, ShareList } from './share-list.tsx';

const WAYS = [
  { value: 'equal', label: 'Equally' },
  { value: 'given', label: 'Unequally' },
] as const;

/** The request body, with the form state that is needed to show it again after a reload. */
interface Bill {
  body: NewSplit;
  shares: Share[];
  way: (typeof WAYS)[number]['value'];
}

export function SplitPage(): ReactNode {
  const { me, formatMoney, hundredthsOf, amountErrorOf, formatForInput } = useSession();
  const [, navigate] = useLocation();
  const sending = useSendOnce<Bill>({
    storageKey: `${me.id} split`,
    call: async ({ body }, options) => (await tessera.splitBill(body, options)).transactions[0],
    matchesTransaction: ({ body }, { note, target, amount }) =>
      body.note === note &&
      body.shares.some((share) => share.targetID === target.id && share.amount === amount),
    isResuming: true,
    onDone: () => navigate('/app/requests?direction=outgoing', { replace: true }),
  });
  const { unresolved } = sending;
  const { id, username, firstName, lastName, displayName } = me;
  const [draft, setDraft] = useState(unresolved ? draftOf(unresolved.body, formatForInput) : BLANK_DRAFT);
  const [way, setWay] = useState(unresolved?.way ?? 'equal');
  const [shares, setShares] = useState<Share[]>(
    unresolved?.shares ?? [{ person: { id, username, firstName, lastName, displayName }, typedAmount: '' }],
  );
  const [wasSubmitted, setWasSubmitted] = useState(false);

  const total = hundredthsOf(draft.typedAmount) ?? 0;
  const amounts =
    way === 'equal'
      ? equalShares(total, shares.length)
      : shares.map(({ typedAmount }) => hundredthsOf(typedAmount) ?? 0);
  const rest = amounts.reduce((left, amount) => left - amount, total);
  const askedCount = shares.filter(({ person }) => person.id !== me.id).length;
  const restText = `${formatMoney(Math.abs(rest) / 100)} ${rest < 0 ? 'too much' : 'left to share'}.`;

  function findMistake(): string | undefined {
    if (total === 0) return 'Check the amount.';
    if (askedCount === 0) return 'Add at least one other person.';
    for (const { person, typedAmount } of way === 'given' ? shares : []) {
      const fault = amountErrorOf(typedAmount);
      if (fault) return `Share of @${person.username}: ${fault}`;
    }
    if (amounts.includes(0)) return 'Every share must be above 0.';
    return rest === 0 ? noteErrorOf(draft.note) : `The shares must add up to the amount: ${restText}`;
  }

  function submit(): void {
    setWasSubmitted(true);
    if (findMistake()) return;
    // Equal shares are sent as explicit amounts too, so that people are asked for exactly what the page showed.
    const given = shares.map(({ person }, index) => ({
      targetID: person.id,
      amount: (amounts[index] ?? 0) / 100,
    }));
    const body = { amount: total / 100, note: draft.note, audience: draft.audience, shares: given };
    sending.send({ body, shares, way });
  }

  return (
    <Page title="Split a bill" parent="/">
      <form
        className="card stack"
        onSubmit={(event) => {
          event.preventDefault();
          submit();
        }}
      >
        <fieldset className="stack" disabled={unresolved !== undefined}>
          <PaymentFields
            draft={draft}
            amountHint="The whole bill, with your own share if you have one."
            showsErrors={wasSubmitted}
            onChange={(changed) => {
              setDraft(changed);
              setWasSubmitted(false);
            }}
          />
          <SegmentedControl
            legend="How to share it"
            options={WAYS}
            value={way}
            hint={way === 'given' ? restText : undefined}
            onChange={setWay}
          />
          <ShareList
            shares={shares}
            equalAmounts={way === 'equal' ? amounts : undefined}
            onChange={setShares}
          />
          <PeoplePicker
            takenIds={shares.map(({ person }) => person.id)}
            onPick={(person) => setShares([...shares, { person, typedAmount: '' }])}
          />
        </fieldset>
        <EarlierAttempt made={sending.earlier} isOpen={sending.isEarlierOpen} />
        <Message>
          {(wasSubmitted && findMistake()) ||
            describeRefusedShare(sending.error, sending.lastBody?.shares) ||
            sending.problem}
        </Message>
        <SendButtons
          label={askedCount > 1 ? `Send ${askedCount} requests` : 'Send request'}
          isBusy={sending.isSending}
          isInDoubt={sending.isInDoubt}
          onDiscard={sending.discard}
        />
      </form>
    </Page>
  );
}

function describeRefusedShare(error: Error | null, shares: Share[] | undefined): string | undefined {
  const index =
    error instanceof TesseraError ? error.field?.match(/^shares\.(\d+)\.targetID$/)?.[1] : undefined;
  const person = shares?.[Number(index)]?.person;
  return person && `@${person.username} cannot be asked, so nobody was. Remove them and try again.`;
}
