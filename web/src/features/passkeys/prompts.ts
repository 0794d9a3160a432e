// The browser's passkey prompts, and whether one has kept the person waiting.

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

export function promptToCreate(options: CreationOptionsJSON): Promise<RegistrationJSON> {
  return watch(createPasskey(options));
}

export function promptToSign(
  options: RequestOptionsJSON,
  purpose: CeremonyPurpose = 'signing',
): Promise<AuthenticationJSON> {
  return inPlainWords(purpose, () => watch(getPasskey(options)));
}
