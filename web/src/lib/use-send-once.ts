import { useMutation, useQuery } from '@tanstack/react-query';
import { useEffect, useEffectEvent, useState } from 'react';
import { TesseraError, type Transaction } from '../../../src/client/index.ts';
import { queryClient, refreshEverything } from './api.ts';
import { useSession } from './session.ts';
import { describeRefusal } from './signing.ts';

const FINAL_CODES = ['signature_required', 'signature_mismatch', 'app_attest_required', 'user_blocked'];
const LOOK_AGAIN_MS = 2000;
const RETRY_IS_SAFE = 'Trying again is safe: it will not happen twice.';
const OUTCOME_UNKNOWN = `This may or may not have gone through, and this page is finding out. ${RETRY_IS_SAFE}`;
const NOT_SO_FAR = `This has not gone through so far. ${RETRY_IS_SAFE}`;

export interface Attempt<Body> {
  body: Body;
  idempotencyKey: string;
}

function readAttempt<Body>(slot: string): Attempt<Body> | undefined {
  return JSON.parse(sessionStorage.getItem(slot) ?? 'null') ?? undefined;
}

// The server looks at the key before it gives these, so they prove that no earlier try went through.
const isFinalRefusal = (error: Error): boolean =>
  error instanceof TesseraError && ([400, 404].includes(error.status) || FINAL_CODES.includes(error.code));

/** After the cause, a 503 goes on with advice that is meant for programs. */
const causeOf = (error: Error): string | undefined =>
  error instanceof TesseraError && error.status === 503
    ? error.message.split(/(?<=\.) /)[0]
    : describeRefusal(error);

/**
 * Sends a payment or a split so that it happens at most once. Until its outcome is known, the attempt is kept
 * under `slot`, through reloads too. The server is asked what became of it, and only the person sends it again.
 *
 * @param call Gives the first transaction that it made.
 */
export function useSendOnce<Body>(
  slot: string,
  call: (body: Body, options: { idempotencyKey: string }) => Promise<Transaction | undefined>,
  onDone: (transaction: Transaction) => void,
) {
  const { queries } = useSession();
  const [unresolved, setUnresolved] = useState(() => readAttempt<Body>(slot));
  const keep = (attempt: Attempt<Body> | undefined): void => {
    if (attempt) sessionStorage.setItem(slot, JSON.stringify(attempt));
    else sessionStorage.removeItem(slot);
    setUnresolved(attempt);
  };
  const mutation = useMutation({
    mutationFn: ({ body, idempotencyKey }: Attempt<Body>) => call(body, { idempotencyKey }),
    onSettled(made, error, { idempotencyKey }) {
      if (made) queryClient.setQueryData(queries.outcome(idempotencyKey).queryKey, made);
      if (made) sessionStorage.removeItem(slot);
      else if (error && isFinalRefusal(error)) keep(undefined);
      void refreshEverything();
    },
  });

  const { error } = mutation;
  const isSending = mutation.isPending || mutation.isSuccess;
  const isInDoubt = unresolved !== undefined && !isSending;
  const outcome = useQuery({
    ...queries.outcome(unresolved?.idempotencyKey ?? '', mutation.submittedAt),
    enabled: isInDoubt,
    retry: false,
    refetchInterval: LOOK_AGAIN_MS,
    gcTime: 0,
  });
  const doubt = outcome.isSuccess && outcome.data === null ? NOT_SO_FAR : OUTCOME_UNKNOWN;

  const done = mutation.data ?? outcome.data;
  const finish = useEffectEvent((transaction: Transaction) => {
    sessionStorage.removeItem(slot);
    queryClient.setQueryData(queries.transaction(transaction.id).queryKey, transaction);
    if (!mutation.data) void refreshEverything();
    onDone(transaction);
  });
  useEffect(() => {
    if (done) finish(done);
  }, [done]);

  return {
    unresolved: unresolved?.body,
    lastBody: mutation.variables?.body,
    isSending,
    isInDoubt,
    error,
    problem: [error && causeOf(error), isInDoubt && doubt].filter(Boolean).join(' '),
    send(body: Body, idempotencyKey: string = crypto.randomUUID()): void {
      const attempt = readAttempt<Body>(slot) ?? unresolved ?? { body, idempotencyKey };
      keep(attempt);
      mutation.mutate(attempt);
    },
    discard(): void {
      keep(undefined);
      mutation.reset();
    },
  };
}
