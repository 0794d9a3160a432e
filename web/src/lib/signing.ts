import { startAuthentication } from '@simplewebauthn/browser';
import { useState } from 'react';
import {
  type AuthenticationResponseJSON,
  type SigningWish,
  TesseraError,
} from '../../../src/client/index.ts';
import { tessera } from './api.ts';
import { describePasskeyProblem } from './passkey-problems.ts';

const needsSignature = (error: Error | null): boolean =>
  error instanceof TesseraError && error.code === 'signature_required';

export async function sign(wish: SigningWish): Promise<AuthenticationResponseJSON> {
  const { statement: _checked, ...optionsJSON } = await tessera.beginSigning(wish);
  return startAuthentication({ optionsJSON });
}

/** Whether to sign. It turns itself on when the server demands a signature. */
export function useSigningChoice(
  error: Error | null,
  atFirst = false,
): [boolean, (isSigned: boolean) => void] {
  const [isSigned, setIsSigned] = useState(atFirst);
  const [seenError, setSeenError] = useState(error);
  if (error !== seenError) {
    setSeenError(error);
    if (needsSignature(error)) setIsSigned(true);
  }
  return [isSigned, setIsSigned];
}

export function describeRefusal(error: Error): string | undefined {
  if (needsSignature(error)) return `${error.message} Sign this payment to go on.`;
  if (error instanceof TesseraError && error.code === 'signature_mismatch')
    return 'The signature was refused, or took too long, so nothing was paid. Try again.';
  return describePasskeyProblem(error);
}
