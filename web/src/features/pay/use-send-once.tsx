import { useMutation, useQuery } from '@tanstack/react-query';
import { useEffect, useEffectEvent, useState } from 'react';
import { TesseraError, type Transaction } from '../../../../src/client/index.ts';
import { queryClient, refreshEverything } from '../../api/client.ts';
import { useSession } from '../../api/session.ts';
import { transactionQuery } from '../transactions/queries.ts';
import { outcomeQuery } from './queries.ts';
import { describeRefusal } from './refusals.tsx';

const FINAL_CODES = [
  'signature_required',
  'signature_mismatch',
  'app_attest_required',
  'user_blocked',
  'too_many_pending',
];
const OUTCOME_POLL_MS = 2000;
const RETRY_IS_SAFE = 'Trying again is safe: it will not happen twice.';
const OUTCOME_UNKNOWN = `This may or may not have gone through, and this page is finding out. ${RETRY_IS_SAFE}`;
const NOT_SO_FAR = `This has not gone through so far. ${RETRY_IS_SAFE}`;
const EARLIER_WENT_THROUGH = 'This was not sent, because the earlier one went through after all.';

interface Attempt<Body> {
  body: Body;
  idempotencyKey: string;
  /**
   * The person has abandoned this attempt. The next one reuses its idempotency key, so at most one of the two succeeds.
   */
  isLeft?: boolean;
  /**
   * This attempt reuses an abandoned one's key. The key is kept even if this attempt is refused, since the abandoned
   * one may still arrive.
   */
  isSuccessor?: boolean;
}

interface Sender<Body> {
  storageKey: string;
  /** Sends the request, and resolves to the transaction that it made, or to the first of a split's. */
  call(body: Body, options: { idempotencyKey: string }): Promise<Transaction | undefined>;
  matchesTransaction(body: Body, transaction: Transaction): boolean;
  /**
   * Whether this page continues an attempt that was stored before it opened. If so, that attempt's success calls
   * `onDone`. If not, it is reported as `earlier`.
   */
  isResuming: boolean;
  onDone(transaction: Transaction): void;
}

function readAttempt<Body>(storageKey: string): Attempt<Body> | undefined {
  return JSON.parse(sessionStorage.getItem(storageKey) ?? 'null') ?? undefined;
}

// The server checks the idempotency key before it returns these errors, so they prove that no earlier try succeeded.
const isFinalRefusal = (error: Error): boolean =>
  error instanceof TesseraError && ([400, 404].includes(error.status) || FINAL_CODES.includes(error.code));

const isKeyUsed = (error: Error | null): boolean =>
  error instanceof TesseraError && error.code === 'idempotency_conflict';

/**
 * Sends a payment or a split so that it happens at most once. Until its outcome is known, the attempt is kept in
 * `sessionStorage` under `storageKey`, so it survives a reload. Meanwhile the hook polls the server for the outcome. It
 * never sends again by itself: only the person can retry.
 */
export function useSendOnce<Body>({
  storageKey,
  call,
  matchesTransaction,
  isResuming,
  onDone,
}: Sender<Body>) {
  const { me } = useSession();
  const [attempt, setAttempt] = useState(() => readAttempt<Body>(storageKey));
  const [earlier, setEarlier] = useState<{ transaction: Transaction; idempotencyKey: string }>();
  function keep(kept: Attempt<Body> | undefined): void {
    if (kept) sessionStorage.setItem(storageKey, JSON.stringify(kept));
    else sessionStorage.removeItem(storageKey);
    setAttempt(kept);
  }
  const mutation = useMutation({
    mutationFn: ({ body, idempotencyKey }: Attempt<Body>) => call(body, { idempotencyKey }),
    onSettled(made, error, sent) {
      if (made) {
        queryClient.setQueryData(outcomeQuery(me.id, sent.idempotencyKey).queryKey, made);
        sessionStorage.removeItem(storageKey);
      } else if (isKeyUsed(error)) keep({ ...sent, isLeft: true });
      else if (error && isFinalRefusal(error)) keep(sent.isSuccessor ? { ...sent, isLeft: true } : undefined);
      void refreshEverything();
    },
  });

  const { error } = mutation;
  const isSending = mutation.isPending || mutation.isSuccess;
  const outcome = useQuery({
    ...outcomeQuery(me.id, attempt?.idempotencyKey ?? '', mutation.submittedAt),
    enabled: attempt !== undefined && !isSending,
    retry: false,
    meta: { isOptional: true },
    refetchInterval: OUTCOME_POLL_MS,
    gcTime: 0,
  });

  const found = mutation.data ?? outcome.data;
  const settle = useEffectEvent((transaction: Transaction) => {
    if (!attempt) return;
    sessionStorage.removeItem(storageKey);
    queryClient.setQueryData(transactionQuery(me.id, transaction.id).queryKey, transaction);
    if (!mutation.data) void refreshEverything();
    const isAwaited = !attempt.isLeft && (isResuming || !mutation.isIdle);
    if (mutation.data || (isAwaited && matchesTransaction(attempt.body, transaction)))
      return onDone(transaction);
    setEarlier({ transaction, idempotencyKey: attempt.idempotencyKey });
    setAttempt(undefined);
    if (!isKeyUsed(error)) mutation.reset();
  });
  useEffect(() => {
    if (found) settle(found);
  }, [found]);

  const unresolved = attempt?.isLeft ? undefined : attempt;
  const isInDoubt = unresolved !== undefined && !isSending;
  const doubt = outcome.isSuccess && outcome.data === null ? NOT_SO_FAR : OUTCOME_UNKNOWN;
  const cause = error && (isKeyUsed(error) ? EARLIER_WENT_THROUGH : describeRefusal(error));
  const keyFor = (wanted?: string): string =>
    attempt?.idempotencyKey ?? (wanted && wanted !== earlier?.idempotencyKey ? wanted : crypto.randomUUID());

  return {
    unresolved: unresolved?.body,
    /** Whether an abandoned attempt may still go through. */
    isEarlierOpen: attempt?.isLeft === true,
    /** The transaction that an earlier attempt turned out to have made. */
    earlier: earlier?.transaction,
    lastBody: mutation.variables?.body,
    isSending,
    isInDoubt,
    error,
    problem: (cause || isInDoubt) && (
      <>
        {cause} {isInDoubt && doubt}
      </>
    ),
    keyFor,
    send(body: Body, wantedKey?: string): void {
      const stored = readAttempt<Body>(storageKey);
      const next = (stored?.isLeft ? undefined : stored) ??
        unresolved ?? { body, idempotencyKey: keyFor(wantedKey), isSuccessor: attempt?.isLeft };
      keep(next);
      mutation.mutate(next);
    },
    discard(): void {
      keep(attempt && { ...attempt, isLeft: true });
      mutation.reset();
    },
  };
}
