import { pipeline } from 'node:stream/promises';
import { printable } from '../base/printable.ts';

/** Results go to standard output, and all else to standard error, so that results can be piped. */
export class Output {
  readonly isJson: boolean;

  constructor(isJson: boolean) {
    this.isJson = isJson;
  }

  /** Prints a command's one result: `value` under `--json`, and otherwise the lines. */
  result(value: object, ...lines: string[]): void {
    for (const line of this.isJson ? [JSON.stringify(value)] : lines) console.log(line);
  }

  /** Prints advice for a person to standard error. Under `--json` it prints nothing. */
  remark(line: string): void {
    if (!this.isJson) console.error(line);
  }
}

/** Fails the command if its output cannot be written, unless the reader closed the pipe, as in `tessera events | head`. */
export function watchOutput(): void {
  process.stdout.on('error', (error: NodeJS.ErrnoException) => {
    if (error.code === 'EPIPE' || process.exitCode) return;
    console.error(
      `The output cannot be written: ${error.message}. Whatever the command changed stays changed.`,
    );
    process.exitCode = 1;
  });
}

/** Streams text to standard output. If a write fails it just stops, since `watchOutput` reports that. */
export async function printAll(pieces: Iterable<string> | AsyncIterable<string | Buffer>): Promise<void> {
  await pipeline(pieces, process.stdout, { end: false }).catch((error) =>
    error.syscall === 'write' ? undefined : Promise.reject(error),
  );
}

/** Formats a time in UTC, to the second. */
export function formatTime(unixSeconds: number): string {
  return new Date(unixSeconds * 1000).toISOString().replace('.000', '');
}

export function formatCount(count: number, noun: string): string {
  return `${count.toLocaleString('en')} ${noun}${count === 1 ? '' : 's'}`;
}

/** Gives each fact a line, with the values aligned in a column. */
export function formatFacts(facts: Record<string, string>, width: number): string[] {
  return Object.entries(facts).map(([name, value]) => `${`${name}:`.padEnd(width)}${printable(value)}`);
}
