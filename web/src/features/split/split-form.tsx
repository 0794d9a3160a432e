import { type ReactNode, Suspense, useState } from 'react';
import { equalShares, type Person } from '../../../../src/client/index.ts';
import { useSession } from '../../api/session.ts';
import { t } from '../../lib/language/messages.ts';
import { onDemand } from '../../lib/language/on-demand.ts';
import { rich } from '../../lib/language/rich.ts';
import { Amount } from '../../parts/amount.tsx';
import { Username } from '../../parts/person.tsx';
import { Button } from '../../ui/controls/button.tsx';
import { SegmentedControl } from '../../ui/controls/segmented-control.tsx';
import { Loading } from '../../ui/display/loading.tsx';
import { BLANK_DRAFT, type Draft, draftOf, noteErrorOf, PaymentFields } from '../pay/payment-fields.tsx';
import { ReviewForm } from '../pay/review-form.tsx';
import { useDraft } from '../pay/use-draft.ts';
import type { Sending } from '../pay/use-send-once.ts';
import { type Bill, MAX_PEOPLE_ASKED, publicPartOf, type Way } from './bill.ts';
import { PeoplePicker } from './people-picker.tsx';
import { ShareList, type TypedShare } from './share-list.tsx';

const GroupPicker = onDemand(() => import('./group-picker.tsx'));

const WAYS = [
  { value: 'equal', label: t('Equally') },
  { value: 'given', label: t('Unequally') },
] as const;

interface SplitDraft extends Draft {
  way: Way;
  shares: TypedShare[];
}

export function SplitForm({ sending }: { sending: Sending<Bill> }): ReactNode {
  const { me, hundredthsOf, amountErrorOf, formatForInput } = useSession();
  const [edited, setEdited] = useDraft<SplitDraft>();
  const [showsGroups, setShowsGroups] = useState(false);

  function startingDraft(): SplitDraft {
    const { reviewed: bill } = sending;
    const person = publicPartOf(me);
    if (!bill) return { ...BLANK_DRAFT, way: 'equal', shares: [{ person, typedAmount: '' }] };
    const shares = bill.shares.map((share) => ({
      person: share.person,
      typedAmount: bill.way === 'given' ? formatForInput(share.amount) : '',
    }));
    return { ...draftOf(bill, formatForInput), way: bill.way, shares };
  }
  const draft = edited ?? startingDraft();
  const edit = (changes: Partial<SplitDraft>): void => setEdited({ ...draft, ...changes });

  const { note, audience, way, shares } = draft;
  const total = hundredthsOf(draft.typedAmount) ?? 0;
  const amounts =
    way === 'equal'
      ? equalShares(total, shares.length)
      : shares.map(({ typedAmount }) => hundredthsOf(typedAmount) ?? 0);
  const rest = amounts.reduce((left, amount) => left - amount, total);
  const difference = <Amount of={Math.abs(rest) / 100} />;

  const takenIds = shares.map(({ person }) => person.id);
  function add(people: Person[]): void {
    const added = people.filter(({ id }) => !takenIds.includes(id)).map(publicPartOf);
    edit({ shares: [...shares, ...added.map((person) => ({ person, typedAmount: '' }))] });
    setShowsGroups(false);
  }

  function findMistake(): ReactNode {
    const askedCount = shares.filter(({ person }) => person.id !== me.id).length;
    if (askedCount === 0) return t('Add at least one other person.');
    if (askedCount > MAX_PEOPLE_ASKED)
      return t(
        'A split asks at most {most, plural, one {# person} other {# people}}, and this has {count, number}.',
        { most: MAX_PEOPLE_ASKED, count: askedCount },
      );
    const unread = way === 'given' && shares.find(({ typedAmount }) => amountErrorOf(typedAmount));
    if (unread)
      return (
        <>
          {rich('Share of {person}:', { person: <Username person={unread.person} /> })}{' '}
          {amountErrorOf(unread.typedAmount)}
        </>
      );
    if (amounts.includes(0)) return t('Every share must be above 0.');
    if (rest === 0) return noteErrorOf(note);
    return rest < 0
      ? rich('The shares must add up to the amount: {difference} too much.', { difference })
      : rich('The shares must add up to the amount: {difference} left to share.', { difference });
  }

  function review(): void {
    setEdited(undefined);
    const given = shares.map(({ person }, index) => ({ person, amount: (amounts[index] ?? 0) / 100 }));
    sending.review({ amount: total / 100, note, audience, way, shares: given });
  }

  return (
    <ReviewForm
      action={sending.action}
      draft={draft}
      hasAmount={total > 0}
      mistake={findMistake()}
      onReview={review}
    >
      {(showsErrors) => (
        <>
          <PaymentFields
            draft={draft}
            others={shares.map(({ person }) => person)}
            amountHint={t('The whole bill, with your own share if you have one.')}
            showsErrors={showsErrors}
            onChange={edit}
          />
          <SegmentedControl
            legend={t('How to share it')}
            options={WAYS}
            value={way}
            onChange={(chosen) => edit({ way: chosen })}
          />
          <ShareList
            shares={shares}
            equalAmounts={way === 'equal' ? amounts : undefined}
            onChange={(changed) => edit({ shares: changed })}
          />
          {way === 'given' && (
            <small>
              {rest < 0
                ? rich('{difference} too much.', { difference })
                : rich('{difference} left to share.', { difference })}
            </small>
          )}
          <PeoplePicker takenIds={takenIds} onPick={(person) => add([person])} />
          <Button look="text" aria-expanded={showsGroups} onClick={() => setShowsGroups(!showsGroups)}>
            {t('Add a group')}
          </Button>
          {showsGroups && (
            <Suspense fallback={<Loading />}>
              <GroupPicker onPick={add} />
            </Suspense>
          )}
        </>
      )}
    </ReviewForm>
  );
}
