// All of the app's passkey prompts, and whether one has kept the person waiting.

import {
  type AuthenticationJSON,
  type CeremonyPurpose,
  type CreationOptionsJSON,
  createPasskey,
  getPasskey,
  type RegistrationJSON,
  type RequestOptionsJSON,
} from '../../../../src/browser/index.ts';
import { createStore } from '../../lib/store.ts';
import { measure } from './measuring.ts';
import { inPlainWords } from './problems.ts';

const SLOW_AFTER_MS = 8000;

const isSlow = createStore(false);

export const useIsPromptSlow = isSlow.useValue;

function watch<Response>(prompt: Promise<Response>): Promise<Response> {
  const timer = setTimeout(() => isSlow.set(true), SLOW_AFTER_MS);
  return prompt.finally(() => {
    clearTimeout(timer);
    isSlow.set(false);
  });
}

export function promptToCreate(
  options: CreationOptionsJSON,
  purpose: CeremonyPurpose,
): Promise<RegistrationJSON> {
  return watch(measure(createPasskey(options), { purpose, challenge: options.challenge }));
}

export function promptToSign(
  options: RequestOptionsJSON,
  purpose: CeremonyPurpose = 'signing',
): Promise<AuthenticationJSON> {
  return inPlainWords(purpose, () =>
    watch(measure(getPasskey(options), { purpose, challenge: options.challenge })),
  );
}

export function offerInAutofill(
  options: RequestOptionsJSON,
  signal: AbortSignal,
  focusedAt: () => number | undefined,
): Promise<AuthenticationJSON> {
  const picked = getPasskey(options, { autofill: true, signal });
  return measure(picked, { purpose: 'sign_in', challenge: options.challenge, focusedAt });
}
