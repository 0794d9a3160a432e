import { useState } from 'react';
import type {
  AuthenticationResponseJSON,
  SigningOptions,
  SigningWish,
} from '../../../../src/client/index.ts';
import { tessera } from '../../api/client.ts';
import { causeOf, hasCode, isOutcomeUnknown } from '../../api/errors.ts';
import { t } from '../../lib/language/messages.ts';
import { promptToSign } from '../passkeys/prompts.ts';
import type { Payment } from './order.ts';

const needsSignature = (error: unknown): boolean => hasCode(error, 'signature_required');

export const sign = (wish: SigningWish): Promise<AuthenticationResponseJSON> =>
  promptWith(tessera.beginSigning(wish));

/** Asks the passkey to sign, once the server's options for it have come. */
export async function promptWith(options: Promise<SigningOptions>): Promise<AuthenticationResponseJSON> {
  const { statement: _checked, ...optionsJSON } = await options.catch((error: Error) => {
    // Signing comes before paying, so the loss of this call leaves no doubt.
    throw isOutcomeUnknown(error)
      ? new Error(`${causeOf(error)} ${t('Nothing was paid. Try again.')}`)
      : error;
  });
  return promptToSign(optionsJSON);
}

/**
 * The state of the "Sign with my passkey" checkbox. Once the server has demanded a signature for an amount, the box is
 * ticked by default for that amount and any larger one.
 */
export function useSigningChoice(
  error: Error | null | undefined,
  amount: number,
  atFirst?: true,
): [boolean, (isSigned: boolean) => void] {
  const [choice, setChoice] = useState<boolean | undefined>(atFirst);
  const [demand, setDemand] = useState<{ error: unknown; amount: number }>();
  if (needsSignature(error) && error !== demand?.error) {
    setDemand({ error, amount });
    setChoice(undefined);
  }
  return [choice ?? (demand !== undefined && !(amount < demand.amount)), setChoice];
}

export async function withSignature(payment: Payment): Promise<Payment> {
  return { ...payment, assertion: await sign(payment) };
}
