import { parseArgs } from 'node:util';
import { reasonOf } from '../database/errors.ts';
import { UsageError } from './command-error.ts';
import { parseCount } from './variables.ts';

interface Arguments<Name extends string> {
  options: Partial<Record<Name, string>>;
  operands: string[];
}

/** Each option takes a value, and nothing may stand beside them. */
export function readOptions<Name extends string>(
  args: string[],
  names: readonly Name[],
): Partial<Record<Name, string>> {
  return parse(args, names, false).options;
}

/** Each option takes a value. Operands are what stands beside them. */
export function readArguments<Name extends string>(args: string[], names: readonly Name[]): Arguments<Name> {
  return parse(args, names, true);
}

function parse<Name extends string>(
  args: string[],
  names: readonly Name[],
  allowPositionals: boolean,
): Arguments<Name> {
  const options = Object.fromEntries(names.map((name) => [name, { type: 'string' } as const]));
  try {
    const { values, positionals } = parseArgs({ args, options, allowPositionals });
    return { options: values as Arguments<Name>['options'], operands: positionals };
  } catch (error) {
    throw new UsageError(reasonOf(error));
  }
}

export function readCountOption(name: string, text: string | undefined, max: number): number | undefined {
  const count = text === undefined ? undefined : parseCount(text, max);
  if (text === undefined || count !== undefined) return count;
  throw new UsageError(`--${name} must be a whole number from 1 to ${max}, not ${JSON.stringify(text)}.`);
}
