import { existsSync, readFileSync } from 'node:fs';
import { parse } from 'dotenv';
import { CommandError } from './command-error.ts';

/** The process's variables over those of `.env`. A blank one counts as unset, so it hides nothing. */
export function readEnvironment(): Record<string, string | undefined> {
  const set = Object.entries(process.env).filter(([, value]) => value?.trim());
  return { ...readEnvFile('.env'), ...Object.fromEntries(set) };
}

/** Reads UTF-8 or UTF-16, as editors and shells on any system save it. A missing file is an empty one. */
export function readEnvFile(path: string): Record<string, string> {
  if (!existsSync(path)) return {};
  const bytes = readFileSync(path);
  try {
    return parse(new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes));
  } catch (cause) {
    throw new CommandError(`${path} is not UTF-8 or UTF-16 text. Save it again as UTF-8.`, { cause });
  }
}

// Without a byte-order mark, UTF-16 still shows: the file starts with an ASCII character.
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || second === 0) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || first === 0) return 'utf-16be';
  return 'utf-8';
}
