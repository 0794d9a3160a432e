import { useMutation } from '@tanstack/react-query';
import { useState } from 'react';
import { TesseraError } from '../../../src/client/index.ts';
import { refreshEverything } from './api.ts';
import { describeRefusal } from './signing.ts';

const FINAL_CODES = ['signature_required', 'signature_mismatch', 'app_attest_required', 'user_blocked'];
const OUTCOME_UNKNOWN =
  'This may or may not have gone through. Trying again is safe: it will not happen twice.';

interface Attempt<Body> {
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
 * under `slot`, through reloads too, and sending again repeats it with the same key.
 */
export function useSendOnce<Body, Result>(
  slot: string,
  call: (body: Body, options: { idempotencyKey: string }) => Promise<Result>,
) {
  const [unresolved, setUnresolved] = useState(() => readAttempt<Body>(slot));
  const keep = (attempt: Attempt<Body> | undefined): void => {
    if (attempt) sessionStorage.setItem(slot, JSON.stringify(attempt));
    else sessionStorage.removeItem(slot);
    setUnresolved(attempt);
  };
  const mutation = useMutation({
    mutationFn: ({ body, idempotencyKey }: Attempt<Body>) => call(body, { idempotencyKey }),
    onSettled(_result, error) {
      if (!error || isFinalRefusal(error)) keep(undefined);
      void refreshEverything();
    },
  });

  const { error } = mutation;
  const isSending = mutation.isPending || mutation.isSuccess;
  const isInDoubt = unresolved !== undefined && !isSending;

  return {
    unresolved: unresolved?.body,
    lastBody: mutation.variables?.body,
    isSending,
    isInDoubt,
    error,
    problem: [error && causeOf(error), isInDoubt && OUTCOME_UNKNOWN].filter(Boolean).join(' '),
    send(body: Body, onSuccess: (result: Result) => void): void {
      const attempt = readAttempt<Body>(slot) ?? { body, idempotencyKey: crypto.randomUUID() };
      keep(attempt);
      mutation.mutate(attempt, { onSuccess });
    },
    discard(): void {
      keep(undefined);
      mutation.reset();
    },
  };
}
