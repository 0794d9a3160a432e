// What verification lets pass, although a real server may refuse it: the server knows more, or reads more strictly.
import { ALGORITHM_NAMES, type DecodedResponse } from '../../../../src/webauthn/index.ts';
import { countBytes, fromBase64 } from './bytes.ts';

const MIN_CHALLENGE_BYTES = 16;
const MAX_USER_HANDLE_BYTES = 64;
const USUAL_ALGORITHMS = [-7, -8, -257];

type Json = Record<string, unknown>;

const lengthOf = (base64: string): number => fromBase64(base64)?.length ?? 0;
const sentences = (...list: (string | false)[]): string[] => list.filter((sentence) => sentence !== false);

export function cautionsAboutResponse(response: Json, decoded: DecodedResponse): string[] {
  const { id, rawId, type } = response;
  const missing = Object.entries({ id, rawId, type }).flatMap(([name, value]) => (value ? [] : `"${name}"`));
  const inBase64 = Object.entries({ id, rawId, ...(response.response as Json) }).flatMap(([name, value]) =>
    typeof value === 'string' && /[+/]/.test(value) ? `"${name}"` : [],
  );
  const challengeBytes = lengthOf(decoded.clientData?.challenge ?? '');
  const algorithm = decoded.authenticatorData?.credential?.publicKey.algorithm;
  return sentences(
    missing.length > 0 && `The response has no ${missing.join(' or ')}, which many servers require.`,
    inBase64.length > 0 && `Many servers read only base64url, and this is base64: ${inBase64.join(', ')}.`,
    challengeBytes < MIN_CHALLENGE_BYTES &&
      `The challenge has ${countBytes(challengeBytes)}. It should have ${MIN_CHALLENGE_BYTES} random ones or more.`,
    algorithm !== undefined &&
      !USUAL_ALGORITHMS.includes(algorithm) &&
      `A server refuses an algorithm that it did not offer, and few offer ${ALGORITHM_NAMES[algorithm] ?? algorithm}.`,
  );
}

/** @param expected The owner's handle, if it is known. Verification has then compared the two. */
export function cautionsAboutUserHandle(handle: string | undefined, expected: string | undefined): string[] {
  if (handle === undefined)
    return ['There is no user handle. A server refuses that unless it knew the user before it asked.'];
  return sentences(
    expected === undefined &&
      "The user handle is not checked, and nothing signs it. A server refuses one that is not the owner's, so type that under Expectations.",
    lengthOf(handle) > MAX_USER_HANDLE_BYTES &&
      `The user handle has ${lengthOf(handle)} bytes, and no account's has more than ${MAX_USER_HANDLE_BYTES}.`,
    expected !== undefined &&
      (isEncodingOf(handle, expected) || isEncodingOf(expected, handle)) &&
      'One of the two user handles is the other, encoded a second time.',
  );
}

function isEncodingOf(outer: string, inner: string): boolean {
  return new TextDecoder().decode(fromBase64(outer)).replace(/=+$/, '') === inner.replace(/=+$/, '');
}

/** Not a refusal, since the pasted assertion may be the very one that set the known counter. */
export function cautionsAboutCounter({ authenticatorData }: DecodedResponse, known = 0): string[] {
  const counter = authenticatorData?.counter ?? 0;
  return sentences(
    known > 0 &&
      counter <= known &&
      `The counter is ${counter}, and this passkey has already shown ${known}. A server that has stored that may refuse this as a replay or a clone.`,
  );
}
