import { useState } from 'react';
import {
  type AuthenticationResponseJSON,
  type SigningWish,
  TesseraError,
} from '../../../src/client/index.ts';
import { tessera } from './api.ts';
import { describePasskeyProblem } from './passkey-problems.ts';
import { promptToSign } from './prompts.ts';

const needsSignature = (error: Error | null): boolean =>
  error instanceof TesseraError && error.code === 'signature_required';

export async function sign(wish: SigningWish): Promise<AuthenticationResponseJSON> {
  const { statement: _checked, ...optionsJSON } = await tessera.beginSigning(wish);
  return promptToSign(optionsJSON);
}

/** Whether to sign. Once the server has demanded a signature for an amount, that is the default from there up. */
export function useSigningChoice(
  error: Error | null,
  amount: number,
  atFirst?: true,
): [boolean, (isSigned: boolean) => void] {
  const [choice, setChoice] = useState<boolean | undefined>(atFirst);
  const [demand, setDemand] = useState<{ error: Error | null; amount: number }>();
  if (needsSignature(error) && error !== demand?.error) {
    setDemand({ error, amount });
    setChoice(undefined);
  }
  return [choice ?? (demand !== undefined && !(amount < demand.amount)), setChoice];
}

export function describeRefusal(error: Error): string | undefined {
  if (needsSignature(error)) return `${error.message} With one, you can pay more.`;
  if (error instanceof TesseraError && error.code === 'signature_mismatch')
    return 'The signature was refused, or took too long, so nothing was paid. Try again.';
  return describePasskeyProblem(error);
}
