import { fromBase64Url, toBase64Url } from '../../../../src/browser/index.ts';

export function textToBase64Url(text: string): string {
  return toBase64Url(new TextEncoder().encode(text));
}

/** Decodes base64 or base64url. Returns `undefined` for anything else. */
export function fromBase64(text: string): Uint8Array | undefined {
  try {
    return fromBase64Url(text.replace(/[\s=]/g, ''));
  } catch {
    return undefined;
  }
}

/**
 * Describes bytes by their length, and as text if they are all printable ASCII, which reveals a value that was encoded
 * twice.
 */
export function describeBytes(base64: string): { length: string; text?: string } {
  const bytes = fromBase64(base64) ?? new Uint8Array();
  const isText = bytes.length > 0 && bytes.every((byte) => byte >= 0x20 && byte < 0x7f);
  return { length: countBytes(bytes.length), text: isText ? new TextDecoder().decode(bytes) : undefined };
}

export function countBytes(length: number): string {
  return length === 1 ? '1 byte' : `${length} bytes`;
}
