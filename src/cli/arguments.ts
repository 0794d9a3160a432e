import { parseArgs } from 'node:util';
import { reasonOf } from '../database/errors.ts';
import { UsageError } from './command-error.ts';
import { parseCount } from './variables.ts';

/** Each option takes a value, and nothing may stand beside them. */
export function readOptions<Name extends string>(
  args: string[],
  names: readonly Name[],
): Partial<Record<Name, string>> {
  const options = Object.fromEntries(names.map((name) => [name, { type: 'string' } as const]));
  try {
    return parseArgs({ args, options }).values as Partial<Record<Name, string>>;
  } catch (error) {
    throw new UsageError(reasonOf(error));
  }
}

export function readCountOption(name: string, text: string | undefined, max: number): number | undefined {
  const count = text === undefined ? undefined : parseCount(text, max);
  if (text === undefined || count !== undefined) return count;
  throw new UsageError(`--${name} must be a whole number from 1 to ${max}, not ${JSON.stringify(text)}.`);
}
