import { type ReactNode, useState } from 'react';
import { useLocation } from 'wouter';
import type { StandingOrder, Transaction } from '../../../../src/client/index.ts';
import { queryClient, refreshEverything, tessera } from '../../api/client.ts';
import { hasCode } from '../../api/errors.ts';
import { useSession } from '../../api/session.ts';
import { t } from '../../lib/language/messages.ts';
import { useAction } from '../../parts/use-action.ts';
import { transactionQuery } from '../transactions/queries.ts';
import { type Attempt, findReplaced, useAttempts } from './attempts.ts';
import {
  addToHistoryEntry,
  isSameBody,
  type Order,
  renewKey,
  stateFor,
  type Terms,
  useOrder,
} from './order.ts';
import { type FindOutcome, useDoubts, useOrderOutcome } from './outcomes.ts';
import { outcomeKey } from './queries.ts';
import { EARLIER_WENT_THROUGH, provesUnsent } from './refusals.tsx';

interface Sender<Body extends Terms, Made> {
  /** Tells the form from the person's other forms in the tab's storage. */
  name: string;
  /** The form's path. Its confirmation is at `/confirm` below that. */
  path: string;
  isConfirming: boolean;
  /** A link asks for a payment of its own, so its page does not open on an earlier attempt. */
  isFromLink?: boolean;
  /** Resolves to what it made. For a split, that is its first request. */
  call(body: Body, options: { idempotencyKey: string }): Promise<Made>;
  /** Only for a form that can make something other than a transaction. */
  findOutcome?: FindOutcome<Body, Made>;
  isMadeFrom(body: Body, made: Made): boolean;
  explain(error: Error, body: Body): ReactNode;
}

interface Confirmed<Body extends Terms> extends Order<Body> {
  sign?(body: Body): Promise<Body>;
}

export type Sending<Body extends Terms, Scheduled extends StandingOrder = never> = ReturnType<
  typeof useSendOnce<Body, Scheduled>
>;

/**
 * Takes an order from its form through its confirmation, so that it happens at most once. It is a `useAction` whose
 * doubt outlasts the page: the tab keeps each attempt, and asks for its outcome whenever this form is open. Only the
 * person sends again. An order makes a transaction, or a standing order if the form gives that type as `Scheduled`.
 */
export function useSendOnce<Body extends Terms, Scheduled extends StandingOrder = never>(
  sender: Sender<Body, Transaction | Scheduled>,
) {
  type Made = Transaction | Scheduled;
  const { name, path, isConfirming, isFromLink, call, isMadeFrom, explain } = sender;
  const findOutcome: FindOutcome<Body, Made> =
    sender.findOutcome ?? (({ idempotencyKey }) => tessera.findOutcome(idempotencyKey));
  const { me, site } = useSession();
  const [, navigate] = useLocation();
  const order = useOrder<Body>(me.id);
  const { attempts, keep, forget } = useAttempts<Body>(`${me.id} ${name}`);
  const [done, setDone] = useState<Made>();
  const [earlier, setEarlier] = useState<Made>();

  const withOrdersKey = attempts.find(({ idempotencyKey }) => idempotencyKey === order?.idempotencyKey);
  const made = useOrderOutcome(withOrdersKey ? undefined : order, findOutcome, isMadeFrom);
  // The attempt that this page offers to try again. A plain visit to the form takes up the latest.
  const candidates = isConfirming || isFromLink ? [withOrdersKey] : [...attempts, withOrdersKey];
  const current = candidates.findLast((attempt) => attempt && !attempt.isLeft);
  const toConfirm = current ?? (isConfirming ? order : undefined);
  // An attempt that was sent under oversight may be the one that goes through, even if oversight has ended since.
  const sameKey = current ?? findReplaced(attempts, toConfirm?.body);
  const oversight = site.oversight || sameKey?.body.oversight === true;

  const action = useAction({
    send: deliver,
    // `useDoubts` finds that out, because it must do so after a reload too.
    tookEffect: null,
    // These two sentences are for someone who has gone to another page meanwhile.
    success: () => t('What you sent went through.'),
    ifReplyLost: t('What you sent may still go through.'),
    explain: (error, { body }) => explain(error, body),
  });
  const doubts = useDoubts(attempts, action, findOutcome, (attempt, found) => {
    const isAwaited = attempt === current && (isConfirming || action.error !== undefined);
    const isMatch = isMadeFrom(attempt.body, found);
    // Two splits can have first requests that look alike, so the transaction alone does not show whose it is.
    if (order && attempt === withOrdersKey && isMatch && !isSameBody(attempt.body, order.body))
      renewKey(order.idempotencyKey);
    record(attempt, found);
    if (isAwaited && isMatch) return setDone(found);
    setEarlier(found);
    if (isAwaited) action.refuse(EARLIER_WENT_THROUGH);
  });

  async function deliver({ sign, ...confirmed }: Confirmed<Body>): Promise<void> {
    const replaced = findReplaced(attempts, confirmed.body);
    // A retry is the stored attempt, with its signature, so it needs no second passkey prompt.
    const attempt = current ?? {
      body: confirmed.body,
      idempotencyKey: (replaced ?? confirmed).idempotencyKey,
      replaced: replaced?.body,
    };
    addToHistoryEntry(stateFor(me.id, attempt));
    const body = { ...(sign && !current ? await sign(attempt.body) : attempt.body), oversight };
    keep({ ...attempt, body });
    try {
      const answer = await call(body, { idempotencyKey: attempt.idempotencyKey });
      setDone(answer);
      record(attempt, answer);
    } catch (error) {
      if (hasCode(error, 'idempotency_conflict')) renewKey(attempt.idempotencyKey);
      if (provesUnsent(error, { isRetry: current !== undefined })) withdraw(attempt);
      throw error;
    }
  }

  function withdraw({ idempotencyKey, replaced }: Attempt<Body>): void {
    if (replaced) keep({ body: replaced, idempotencyKey, isLeft: true });
    else forget(idempotencyKey);
    void refreshEverything();
  }

  function record(attempt: Attempt<Body>, outcome: Transaction | StandingOrder): void {
    forget(attempt.idempotencyKey);
    queryClient.setQueryData(outcomeKey(me.id, attempt.idempotencyKey), outcome);
    if (!('schedule' in outcome))
      queryClient.setQueryData(transactionQuery(me.id, outcome.id).queryKey, outcome);
    void refreshEverything();
  }

  return {
    path,
    /** What to show for confirmation. Without it, the page shows its form. */
    toConfirm,
    /** What the confirmation must say of oversight. The server is told the same. */
    oversight,
    /** What the form held when it was last reviewed, unless that has gone through. */
    reviewed: made ? undefined : order?.body,
    isSpent: made !== undefined,
    /** What was made, to go on to. */
    done: done ?? (isConfirming ? made : undefined),
    /** What an earlier attempt from this form has turned out to have made. */
    earlier: earlier ?? made,
    others: attempts.filter((attempt) => attempt !== current),
    isInDoubt: current !== undefined && !action.isBusy,
    action: { ...action, notice: (current && doubts[current.idempotencyKey]) ?? action.notice },
    review(body: Body): void {
      const replaced = findReplaced(attempts, body);
      if (replaced) keep({ ...replaced, isLeft: true });
      const state = stateFor(me.id, {
        body,
        idempotencyKey: replaced?.idempotencyKey ?? crypto.randomUUID(),
      });
      navigate(`${path}${location.search}`, { replace: true, state });
      navigate(`${path}/confirm${location.search}`, { state });
    },
    leave(): void {
      if (current) keep({ ...current, isLeft: true });
      action.clear();
      // The history entry before a confirmation is its form.
      if (isConfirming) history.back();
    },
  };
}
