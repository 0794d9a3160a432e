import { type CeremonyPurpose, PasskeyError } from '../../../../src/browser/index.ts';
import { TesseraError } from '../../../../src/client/index.ts';
import { causeOf, explainCeremony, loadWording } from '../../api/errors.ts';

function explanationOf(error: unknown, purpose: CeremonyPurpose): string | undefined {
  const hasOwnCode = error instanceof PasskeyError || error instanceof TesseraError;
  return hasOwnCode ? explainCeremony(error.code, purpose) : undefined;
}

/**
 * Gives a refused ceremony an error in plain words. That error has no code, so a passkey check within another ceremony
 * keeps its own words.
 */
export async function inPlainWords<T>(purpose: CeremonyPurpose, ceremony: () => Promise<T>): Promise<T> {
  try {
    return await ceremony();
  } catch (cause) {
    // The client has done this for a refusal of the server's.
    if (cause instanceof PasskeyError) await loadWording();
    const explanation = explanationOf(cause, purpose);
    throw explanation ? new Error(explanation, { cause }) : cause;
  }
}

/** For the failure of a call that may have carried a passkey's signature. */
export function describePasskeyProblem(error: Error): string {
  return explanationOf(error, 'signing') ?? causeOf(error);
}
