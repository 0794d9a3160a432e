import { useQuery } from '@tanstack/react-query';
import { useEffect, useEffectEvent, useRef, useState } from 'react';
import { useLocation } from 'wouter';
import { useHistoryState } from 'wouter/use-browser-location';
import type { Review } from '../../../../../src/client/index.ts';
import { hasCode, isOutcomeUnknown } from '../../../api/errors.ts';
import { useSession } from '../../../api/session.ts';
import { t } from '../../../lib/language/messages.ts';
import { tabValue, useTabValue } from '../../../lib/tab-storage.ts';
import { useAction } from '../../../parts/use-action.ts';
import { type Notice, showToast } from '../../../ui/display/toast.tsx';
import { EARLIER_WENT_THROUGH } from '../../pay/refusals.tsx';
import { isStartRefused, START_HAS_PASSED } from '../../standing-orders/schedule-draft.ts';
import {
  findOutcome,
  isOutdated,
  type Order,
  type OrderDone,
  type OrderKind,
  sendOrder,
  type Terms,
} from './order.ts';
import { outcomeQuery } from './queries.ts';

const ASK_AGAIN_MS = 2000;

function describeDone(kind: OrderKind, made: OrderDone): string {
  if ('schedule' in made)
    return kind === 'grant' ? t('The grant is scheduled.') : t('The charge is scheduled.');
  const { count } = made;
  if (kind === 'reset')
    return t('The new term has started for {count, plural, one {# person} other {# people}}.', { count });
  return kind === 'grant'
    ? t('Granted to {count, plural, one {# person} other {# people}}.', { count })
    : t('Charged {count, plural, one {# person} other {# people}}.', { count });
}

const ONLY_ONE: Notice = {
  tone: 'doubt',
  text: t('Only one of your two attempts went through. This page shows which.'),
};

function explain(error: Error): string | undefined {
  if (isStartRefused(error)) return START_HAS_PASSED;
  return hasCode(error, 'idempotency_conflict') ? EARLIER_WENT_THROUGH : undefined;
}

/** An order that has been sent, and whose outcome is not known. */
interface Attempt extends Order {
  /** The organiser has given it up, so the next order takes over its key. */
  isLeft?: boolean;
}

export type Ordering = ReturnType<typeof useOrder>;

/**
 * Takes an order from its review to the history, so that it happens at most once. The order and its idempotency key are
 * in the review's history entry. Once it is sent the tab keeps it too, and this page opens on it until its outcome is known.
 */
export function useOrder(kind: OrderKind) {
  const { me } = useSession();
  const [path, navigate] = useLocation();
  const entry = useHistoryState<{ ownerId?: number; mintOrder?: Order } | null>();
  const reviewed = entry?.ownerId === me.id ? entry.mintOrder : undefined;
  const [attempt, setAttempt] = useTabValue(tabValue<Attempt>(`${me.id} ${kind} attempt`));
  const [answer, setAnswer] = useState<OrderDone>();
  const hasSaidSo = useRef(false);
  const isAttempted = attempt !== undefined && !attempt.isLeft;
  const order = isAttempted ? attempt : reviewed;

  const action = useAction({
    async send(sent: Order) {
      setAttempt(sent);
      try {
        setAnswer(await sendOrder(sent));
        setAttempt(undefined);
      } catch (error) {
        // A refusal says nothing of an earlier try, which may still arrive.
        if (!isOutcomeUnknown(error))
          setAttempt(isOutdated(error) ? attempt && { ...attempt, isLeft: true } : attempt);
        throw error;
      }
    },
    tookEffect: async (sent) => (await findOutcome(sent)) !== undefined,
    explain,
    // For someone who has gone to another page meanwhile.
    success: () => (hasSaidSo.current ? undefined : t('What you sent went through.')),
  });

  const awaited = order ?? attempt;
  const found = useQuery({
    ...outcomeQuery(me, awaited),
    enabled: awaited !== undefined,
    refetchInterval: attempt && !action.isBusy ? ASK_AGAIN_MS : false,
  }).data;

  const finish = useEffectEvent((made: OrderDone) => {
    const result = describeDone(kind, made);
    const isAmbiguous = order?.isReplacement && !answer;
    const text = order ? result : `${t('Your earlier attempt went through after all.')} ${result}`;
    hasSaidSo.current = true;
    setAttempt(undefined);
    navigate('/app/admin/money', { replace: true });
    showToast(isAmbiguous ? ONLY_ONE : { tone: 'success', text });
  });
  const done = answer ?? found;
  useEffect(() => {
    if (done) finish(done);
  }, [done]);

  return {
    /** What to show for confirmation. Without it, the page shows its form. */
    order,
    action,
    isInDoubt: isAttempted && !action.isBusy,
    /** An earlier attempt may still go through as well as this order. */
    hasOtherAttempt: attempt !== undefined && attempt.idempotencyKey !== order?.idempotencyKey,
    confirm(terms: Terms, review: Review): void {
      // The review can answer after the organiser has gone elsewhere.
      if (location.pathname !== path) return;
      // The server keeps the keys of standing orders apart, so only an order of the same sort can take one over.
      const isReplacement = attempt !== undefined && !attempt.terms.schedule === !terms.schedule;
      const idempotencyKey = isReplacement ? attempt.idempotencyKey : crypto.randomUUID();
      const mintOrder: Order = { terms, review, idempotencyKey, isReplacement };
      action.clear();
      navigate(`${path}?step=review`, { state: { ownerId: me.id, mintOrder } });
    },
    leave(): void {
      if (attempt) setAttempt({ ...attempt, isLeft: true });
      action.clear();
      // The history entry before a review is its form.
      if (reviewed) history.back();
    },
  };
}
