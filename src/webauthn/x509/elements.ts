import { readBigEndian } from '../encoding.ts';

const LONG_FORM = 0x80;
const MAX_LENGTH_BYTES = 4;
const LONG_TAG = 0x1f;

export interface Element {
  /** The whole first byte. */
  tag: number;
  encoded: Uint8Array;
  content: Uint8Array;
}

/**
 * Steps over DER elements that follow each other, without looking inside. This is for the entries of a revocation
 * list, of which asn1js would need seconds and 200 times their size to build a tree.
 */
export function* elementsIn(bytes: Uint8Array): Generator<Element> {
  for (let at = 0; at < bytes.length; ) {
    const tag = bytes[at] ?? 0;
    const first = bytes[at + 1] ?? LONG_FORM;
    const start = at + 2 + Math.max(0, first - LONG_FORM);
    const isReadable =
      (tag & LONG_TAG) !== LONG_TAG && first !== LONG_FORM && first <= LONG_FORM + MAX_LENGTH_BYTES;
    const end = start + (first < LONG_FORM ? first : readBigEndian(bytes, at + 2, start));
    if (!isReadable || end > bytes.length) throw new RangeError('an element is cut short, or is not DER');
    yield { tag, encoded: bytes.subarray(at, end), content: bytes.subarray(start, end) };
    at = end;
  }
}

export function splitInto(bytes: Uint8Array | undefined, maxElements: number): Element[] {
  const elements: Element[] = [];
  for (const element of elementsIn(bytes ?? new Uint8Array())) {
    if (elements.push(element) > maxElements) throw new RangeError('a structure has too many elements');
  }
  return elements;
}
