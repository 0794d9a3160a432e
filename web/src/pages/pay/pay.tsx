import { useQuery } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import { Redirect, useLocation } from 'wouter';
import type { Person, Transaction } from '../../../../src/client/index.ts';
import { EarlierAttempt } from '../../components/earlier-attempt.tsx';
import { Empty } from '../../components/empty.tsx';
import { Loaded } from '../../components/loaded.tsx';
import { Page } from '../../components/page.tsx';
import { queryClient, tessera } from '../../lib/api.ts';
import { useFreshBalance, useSession } from '../../lib/session.ts';
import { useSendOnce } from '../../lib/use-send-once.ts';
import { Confirmation } from './confirmation.tsx';
import { isMadeBy, type Order, type Payment, useOrder } from './order.ts';
import { PayForm } from './pay-form.tsx';

const TITLES = { pay: ['Pay', 'Confirm payment'], request: ['Request', 'Confirm request'] } as const;

interface PayPageProps {
  id: number;
  action: Transaction['action'];
  isConfirming: boolean;
}

export function PayPage({ id, action, isConfirming }: PayPageProps): ReactNode {
  const { me, queries } = useSession();
  const [, navigate] = useLocation();
  const profile = useQuery(queries.profile(id));
  useFreshBalance(id);
  const order = useOrder(me.id);
  const sending = useSendOnce<Payment>({
    slot: `${me.id} ${action} ${id}`,
    call: (payment, options) => tessera.createTransaction(payment, options),
    isMadeBy,
    isResuming: isConfirming,
    onDone: (made) => navigate(`/app/transactions/${made.id}`, { replace: true }),
  });
  const ofOrder = useQuery({
    ...queries.outcome(order?.idempotencyKey ?? ''),
    enabled: order !== undefined,
  }).data;
  const made = order && ofOrder && isMadeBy(order.payment, ofOrder) ? ofOrder : undefined;
  const formPath = `/app/${action}/${id}${location.search}`;
  const payment = sending.unresolved ?? (isConfirming ? order?.payment : undefined);
  if (isConfirming && made && !sending.unresolved)
    return <Redirect replace to={`/app/transactions/${made.id}`} />;
  if (isConfirming && !payment) return <Redirect replace to={formPath} />;

  function discard(): void {
    sending.discard();
    // The entry before a reviewed order's is its form.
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
        <Empty icon="code" wayOn={{ href: '/app/code', label: 'Show my code' }}>
          This is your own link. Other people can pay you with it.
        </Empty>
      );
    if (profile.data?.relationship === 'blocked')
      return (
        <Empty icon="block" wayOn={{ href: '/app/account/blocked', label: 'Blocked people' }}>
          You have blocked @{person.username}.
        </Empty>
      );
    return (
      <PayForm person={person} action={action} order={order} isDone={made !== undefined} onReview={review} />
    );
  }

  // Shown within the tap on a contact, which is the only time that a phone opens its keyboard unasked.
  const contact = queryClient.getQueryData(queries.contacts.queryKey)?.find((person) => person.id === id);
  return (
    <Page title={TITLES[action][payment ? 1 : 0]} parent={isConfirming ? formPath : '/'}>
      <EarlierAttempt made={sending.earlier ?? made} isOpen={sending.isEarlierOpen} />
      <Loaded query={{ data: profile.data ?? contact, error: profile.error, refetch: profile.refetch }}>
        {show}
      </Loaded>
    </Page>
  );
}
