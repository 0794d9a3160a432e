import { useQuery } from '@tanstack/react-query';
import { type ReactNode, Suspense } from 'react';
import { Redirect, useSearchParams } from 'wouter';
import type { Person, StandingOrder, Transaction } from '../../../../src/client/index.ts';
import { queryClient, tessera } from '../../api/client.ts';
import { useFreshBalance, useSession } from '../../api/session.ts';
import { Page } from '../../layout/page.tsx';
import { t } from '../../lib/language/messages.ts';
import { onDemand } from '../../lib/language/on-demand.ts';
import { rich } from '../../lib/language/rich.ts';
import { Loaded } from '../../parts/loaded.tsx';
import { Username } from '../../parts/person.tsx';
import { Caution } from '../../ui/display/caution.tsx';
import { Empty } from '../../ui/display/empty.tsx';
import { Loading } from '../../ui/display/loading.tsx';
import { readPrefill } from '../pay-links/links.ts';
import { contactsQuery, profileQuery } from '../people/queries.ts';
import { standingOrders } from '../standing-orders/client.ts';
import { isSameSchedule } from '../standing-orders/schedule-draft.ts';
import { Confirmation } from './confirmation.tsx';
import { EarlierAttempts, MayStillGoThrough } from './earlier-attempts.tsx';
import type { Payment } from './order.ts';
import { addressOf } from './outcomes.ts';
import { PayForm } from './pay-form.tsx';
import { describeRefusal } from './refusals.tsx';
import { useSendOnce } from './use-send-once.ts';

const StandingOrderConfirmation = onDemand(() => import('../standing-orders/confirmation.tsx'));

const TITLES = {
  pay: [t('Pay', { context: 'verb' }), t('Confirm payment')],
  request: [t('Request', { context: 'verb' }), t('Confirm request')],
} as const;

// The audience is not compared, because the other party's settings may have narrowed it.
function isMadeFrom({ amount, note, schedule }: Payment, made: Transaction | StandingOrder): boolean {
  if (amount !== made.amount) return false;
  if (!('schedule' in made)) return made.hidden || note === made.note;
  return isSameSchedule(made.schedule, schedule) && (made.stopReason === 'note_hidden' || note === made.note);
}

interface PayPageProps {
  id: number;
  action: Transaction['action'];
  isConfirming: boolean;
}

export function PayPage({ id, action, isConfirming }: PayPageProps): ReactNode {
  const { me } = useSession();
  const profile = useQuery(profileQuery(me.id, id));
  useFreshBalance(id);
  const [search] = useSearchParams();
  const linked = readPrefill(search);
  const sending = useSendOnce<Payment, StandingOrder>({
    name: `${action} ${id}`,
    path: `/app/${action}/${id}`,
    isConfirming,
    isFromLink: linked !== undefined,
    call: ({ schedule, ...payment }, options) =>
      schedule
        ? standingOrders.createStandingOrder({ ...payment, schedule }, options)
        : tessera.createTransaction(payment, options),
    findOutcome: ({ body, idempotencyKey }) =>
      (body.schedule ? standingOrders : tessera).findOutcome(idempotencyKey),
    isMadeFrom,
    explain: describeRefusal,
  });
  const { toConfirm, done } = sending;
  const formPath = `${sending.path}${location.search}`;
  if (done) return <Redirect replace to={addressOf(done)} />;
  if (isConfirming && !toConfirm) return <Redirect replace to={formPath} />;

  const schedule = toConfirm?.body.schedule;

  function show(person: Person): ReactNode {
    if (schedule)
      return (
        <Suspense fallback={<Loading />}>
          <StandingOrderConfirmation
            person={person}
            order={toConfirm}
            schedule={schedule}
            sending={sending}
          />
        </Suspense>
      );
    if (toConfirm) return <Confirmation person={person} order={toConfirm} sending={sending} />;
    if (id === me.id)
      return (
        <Empty icon="code" action={{ href: '/app/code', label: t('Show my code') }}>
          {t('This is your own link. Other people can pay you with it.')}
        </Empty>
      );
    if (profile.data?.relationship === 'blocked')
      return (
        <Empty icon="block" action={{ href: '/app/account/blocked', label: t('Blocked people') }}>
          {rich('You have blocked {person}.', { person: <Username person={person} /> })}
        </Empty>
      );
    return <PayForm key={formPath} person={person} action={action} linked={linked} sending={sending} />;
  }

  // Use the cached contact, so that the form renders during the tap that opened it. A phone opens its keyboard for an
  // autofocused field only then.
  const contact = queryClient.getQueryData(contactsQuery(me.id).queryKey)?.find((person) => person.id === id);
  const known = profile.data ?? contact;
  // A confirmation stays if its payee vanishes, because it has to say what became of the payment.
  const error = toConfirm && known ? null : profile.error;
  return (
    <Page
      title={schedule ? t('Confirm standing order') : TITLES[action][toConfirm ? 1 : 0]}
      parent={isConfirming ? formPath : '/'}
    >
      <EarlierAttempts sending={sending} />
      {error && sending.isInDoubt && toConfirm && (
        <Caution>
          <MayStillGoThrough {...toConfirm.body} />
        </Caution>
      )}
      <Loaded query={{ data: known, error }}>{show}</Loaded>
    </Page>
  );
}
