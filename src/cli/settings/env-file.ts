import { readFileSync, statSync } from 'node:fs';
import { parse } from 'dotenv';
import { reasonOf } from '../../database/errors.ts';
import { isCutInPassword } from '../../database/url.ts';
import { CommandError } from '../command-error.ts';
import { findMisspellings } from './misspellings.ts';

const MAX_BYTES = 1024 * 1024;
// This matches one setting, whose quoted value may span lines, or else any one line.
// The file is split here because dotenv would silently skip a line that it cannot read.
const ENTRY =
  /^[^\S\n]*(?:export[^\S\n]+)?([\w.-]+)(?:[^\S\n]*=|:(?=\s))[^\S\n]*(?:(["'`])(?:\\\2|(?!\2)[\s\S])*\2[^\S\n]*(?:#[^\n]*)?|([^\n]*))(?=\n|$(?![\s\S]))|[^\n]+/gm;
// A Windows path shows by a drive letter, by `.\`, or by a backslash that starts no escape sequence.
const WINDOWS_PATH = /\b[a-z]:\\|\.\\|\\[^nr"]/i;

/** Merges `.env` with the process's variables, which win unless they are blank. It warns of misspelt names. */
export function readEnvironment(): Record<string, string | undefined> {
  const envFile = readEnvFile('.env');
  const processEnv = Object.fromEntries(Object.entries(process.env).filter(([, value]) => value?.trim()));
  for (const warning of findMisspellings(envFile, processEnv)) console.error(warning);
  return { ...envFile, ...processEnv };
}

/** Reads UTF-8 or UTF-16, as editors and shells on any system save it. A missing file counts as empty. */
export function readEnvFile(path: string): Record<string, string> {
  // Some editors end a file with Ctrl-Z.
  const text = readText(path)
    .replace(/\r\n?/g, '\n')
    .replace(/\cZ\s*$/, '');
  const variables: Record<string, string> = {};
  for (const { 0: entry, 1: name, 3: unquoted = '', index } of text.matchAll(ENTRY)) {
    const fault = faultOf(entry, name, unquoted);
    // The line may hold a password, so it is not repeated.
    if (fault) throw new CommandError(`Line ${text.slice(0, index).split('\n').length} of ${path} ${fault}.`);
    // dotenv would take a # in a URL's password for a comment. The URL stays whole, so that it is refused with advice.
    const [firstWord = ''] = unquoted.split(/\s/);
    if (name !== undefined) variables[name] = isCutInPassword(firstWord) ? firstWord : valueIn(entry, name);
  }
  return variables;
}

function faultOf(entry: string, name: string | undefined, unquoted: string): string | undefined {
  if (name === undefined)
    return isMistypedSetting(entry) ? 'must be NAME=value, or a comment that starts with #' : undefined;
  if (/^[“”„‘’]/.test(unquoted)) return `has curly quotes around ${name}. Use straight ones`;
  const isUnclosed = /^["']/.test(unquoted) && !unquoted.includes(unquoted.charAt(0), 1);
  return isUnclosed ? `never closes the quote of ${name}. Close it, or remove it` : undefined;
}

// Lines that hold no value are skipped, such as a heading, a comment in another syntax or a bare name for Docker.
function isMistypedSetting(line: string): boolean {
  return !/^\s*(#|;|\/\/|::|rem\s)/i.test(line) && /=|^\s*[A-Z][A-Z\d_]+[\s:]+\S/.test(line);
}

// In double quotes, dotenv would turn the \n and \r of C:\new\roots.pem into line breaks.
function valueIn(entry: string, name: string): string {
  const literal = (parse(entry.replace(/\\(?=[nr])/g, '\0'))[name] ?? '').replaceAll('\0', '\\');
  return process.platform === 'win32' || WINDOWS_PATH.test(literal) ? literal : (parse(entry)[name] ?? '');
}

function readText(path: string): string {
  const bytes = readBytes(path);
  try {
    const text = new TextDecoder(encodingOf(bytes), { fatal: true }).decode(bytes);
    // Windows PowerShell's >> adds UTF-16 to a file of any encoding.
    if (text.includes('\0')) throw new Error('it mixes encodings');
    return text;
  } catch (cause) {
    throw new CommandError(`${path} is not UTF-8 or UTF-16 text. Save it again as UTF-8.`, { cause });
  }
}

function readBytes(path: string): Uint8Array {
  try {
    const stats = statSync(path, { throwIfNoEntry: false });
    // A folder named .env is usually a Python virtual environment.
    if (!stats || stats.isDirectory()) return new Uint8Array();
    if (stats.size > MAX_BYTES) throw new Error('it is larger than 1 MiB');
    return readFileSync(path);
  } catch (cause) {
    throw new CommandError(`${path} cannot be read: ${reasonOf(cause)}.`, { cause });
  }
}

// UTF-16 can be recognised without a byte-order mark, since the first character is ASCII and so has a zero byte.
function encodingOf([first, second]: Uint8Array): string {
  if ((first === 0xff && second === 0xfe) || second === 0) return 'utf-16le';
  if ((first === 0xfe && second === 0xff) || first === 0) return 'utf-16be';
  return 'utf-8';
}
