import { useMutation } from '@tanstack/react-query';
import { useState } from 'react';
import { type NewTransaction, TesseraError, type Transaction } from '../../../src/client/index.ts';
import { refreshEverything, tessera } from './api.ts';

interface Attempt {
  body: NewTransaction;
  idempotencyKey: string;
}

function readAttempt(slot: string): Attempt | undefined {
  return JSON.parse(sessionStorage.getItem(slot) ?? 'null') ?? undefined;
}

// The server looks at the key before it gives these, so they prove that no earlier try went through.
const isFinalRefusal = (error: Error): boolean =>
  error instanceof TesseraError &&
  ([400, 404].includes(error.status) || ['signature_required', 'app_attest_required'].includes(error.code));

/**
 * Sends a transaction so that it happens at most once. Until its outcome is known, the attempt is kept
 * under `slot`, through reloads too, and sending again repeats it with the same key.
 */
export function useSendOnce(slot: string) {
  const [unresolved, setUnresolved] = useState(() => readAttempt(slot));
  const keep = (attempt: Attempt | undefined): void => {
    if (attempt) sessionStorage.setItem(slot, JSON.stringify(attempt));
    else sessionStorage.removeItem(slot);
    setUnresolved(attempt);
  };
  const mutation = useMutation({
    mutationFn: ({ body, idempotencyKey }: Attempt) => tessera.createTransaction(body, { idempotencyKey }),
    onSettled(_transaction, error) {
      if (!error || isFinalRefusal(error)) keep(undefined);
      void refreshEverything();
    },
  });

  return {
    unresolved: unresolved?.body,
    isSending: mutation.isPending || mutation.isSuccess,
    error: mutation.error,
    send(body: NewTransaction, onSuccess: (transaction: Transaction) => void): void {
      const attempt = readAttempt(slot) ?? { body, idempotencyKey: crypto.randomUUID() };
      keep(attempt);
      mutation.mutate(attempt, { onSuccess });
    },
    discard(): void {
      keep(undefined);
      mutation.reset();
    },
  };
}
