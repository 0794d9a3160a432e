// Checks on what the calling program passes in, for callers that have no type checker.
import { isRecord, readBase64 } from './encoding.ts';
import { quote, unexpected, type WebAuthnErrorCode } from './errors.ts';

export const REQUIREMENTS = ['required', 'preferred', 'discouraged'] as const;
export const CONVEYANCES = ['none', 'indirect', 'direct', 'enterprise'] as const;

export function expectObject(
  value: unknown,
  name: string,
  code: WebAuthnErrorCode = 'invalid_argument',
): void {
  if (!isRecord(value)) throw unexpected(code, `${name} to be an object`, value);
}

/** A setting that is misspelt or misplaced must not look as if it were in force. */
export function expectOnly<T extends object>(
  value: T,
  members: readonly (keyof T)[],
  name: string,
  code: WebAuthnErrorCode = 'invalid_argument',
): void {
  expectObject(value, name, code);
  for (const member of Object.keys(value))
    readChoice(member as keyof T, members, `each member of ${name}`, code);
}

export function readText(value: unknown, name: string, code: WebAuthnErrorCode = 'invalid_argument'): string {
  if (typeof value === 'string' && value !== '') return value;
  throw unexpected(code, `${name} to be text that is not empty`, value);
}

export function readList<T>(
  value: readonly T[],
  name: string,
  code: WebAuthnErrorCode = 'invalid_argument',
): T[] {
  if (Array.isArray(value)) return [...value];
  throw unexpected(code, `${name} to be a list`, value);
}

export function readChoice<T>(
  value: T,
  choices: readonly T[],
  name: string,
  code: WebAuthnErrorCode = 'invalid_argument',
): T {
  if (choices.includes(value)) return value;
  throw unexpected(code, `${name} to be ${choices.map(quote).join(' or ')}`, value);
}

export function readBytesArgument(value: unknown, name: string): Uint8Array {
  return readBase64(value, name, 'invalid_argument');
}
