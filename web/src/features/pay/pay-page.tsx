import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Redirect, useLocation } from 'wouter';
import type { Person, Transaction } from '../../../../src/client/index.ts';
import { queryClient, tessera } from '../../api/client.ts';
import { useFreshBalance, useSession } from '../../api/session.ts';
import { Page } from '../../layout/page.tsx';
import { Loaded } from '../../parts/loaded.tsx';
import { Username } from '../../parts/person.tsx';
import { Empty } from '../../ui/display/empty.tsx';
import { contactsQuery, profileQuery } from '../people/queries.ts';
import { Confirmation } from './confirmation.tsx';
import { EarlierAttempt } from './earlier-attempt.tsx';
import { matchesTransaction, type Order, type Payment, useOrder } from './order.ts';
import { PayForm } from './pay-form.tsx';
import { outcomeQuery } from './queries.ts';
import { useSendOnce } from './use-send-once.tsx';

const TITLES = { pay: ['Pay', 'Confirm payment'], request: ['Request', 'Confirm request'] } as const;

interface PayPageProps {
  id: number;
  action: Transaction['action'];
  isConfirming: boolean;
}

export function PayPage({ id, action, isConfirming }: PayPageProps): ReactNode {
  const { me } = useSession();
  const [, navigate] = useLocation();
  const profile = useQuery(profileQuery(me.id, id));
  useFreshBalance(id);
  const order = useOrder(me.id);
  const sending = useSendOnce<Payment>({
    storageKey: `${me.id} ${action} ${id}`,
    call: (payment, options) => tessera.createTransaction(payment, options),
    matchesTransaction,
    isResuming: isConfirming,
    onDone: (made) => navigate(`/app/transactions/${made.id}`, { replace: true }),
  });
  const ofOrder = useQuery({
    ...outcomeQuery(me.id, order?.idempotencyKey ?? ''),
    enabled: order !== undefined,
  }).data;
  const made = order && ofOrder && matchesTransaction(order.payment, ofOrder) ? ofOrder : undefined;
  const formPath = `/app/${action}/${id}${location.search}`;
  const payment = sending.unresolved ?? (isConfirming ? order?.payment : undefined);
  if (isConfirming && made && !sending.unresolved)
    return <Redirect replace to={`/app/transactions/${made.id}`} />;
  if (isConfirming && !payment) return <Redirect replace to={formPath} />;

  function discard(): void {
    sending.discard();
    // The history entry before a confirmation is its form, so going back returns there.
    if (isConfirming && order) history.back();
  }

  function review(reviewed: Payment): void {
    const state: { order: Order } = {
      order: { ownerId: me.id, payment: reviewed, idempotencyKey: sending.keyFor() },
    };
    navigate(formPath, { replace: true, state });
    navigate(`/app/${action}/${id}/confirm${location.search}`, { state });
  }

  function show(person: Person): ReactNode {
    if (payment)
      return (
        <Confirmation
          person={person}
          payment={payment}
          idempotencyKey={order?.idempotencyKey}
          sending={{ ...sending, discard }}
        />
      );
    if (id === me.id)
      return (
        <Empty icon="code" action={{ href: '/app/code', label: 'Show my code' }}>
          This is your own link. Other people can pay you with it.
        </Empty>
      );
    if (profile.data?.relationship === 'blocked')
      return (
        <Empty icon="block" action={{ href: '/app/account/blocked', label: 'Blocked people' }}>
          You have blocked <Username person={person} />.
        </Empty>
      );
    return (
      <PayForm person={person} action={action} order={order} isDone={made !== undefined} onReview={review} />
    );
  }

  // Use the cached contact, so that the form renders during the tap that opened it. A phone opens its keyboard for an
  // autofocused field only then.
  const contact = queryClient.getQueryData(contactsQuery(me.id).queryKey)?.find((person) => person.id === id);
  return (
    <Page title={TITLES[action][payment ? 1 : 0]} parent={isConfirming ? formPath : '/'}>
      <EarlierAttempt made={sending.earlier ?? made} isOpen={sending.isEarlierOpen} />
      <Loaded query={{ data: profile.data ?? contact, error: profile.error }}>{show}</Loaded>
    </Page>
  );
}
