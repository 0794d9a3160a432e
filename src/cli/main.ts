#!/usr/bin/env node
import { DatabaseError, DatabaseOpenError, reasonOf } from '../database/errors.ts';
import { packageVersion } from '../server/version.ts';
import { CommandError, explainOpenError, UsageError, withoutPasswords } from './command-error.ts';
import { COMMANDS } from './command-table.ts';
import { helpFor, settingsHelp } from './help.ts';
import { Output, watchOutput } from './output.ts';

const EXIT = { ok: 0, failed: 1, usage: 2 };

async function run([name = '', ...rest]: string[], output: Output): Promise<number> {
  if (name === 'help' || hasFlag('--help') || hasFlag('-h')) {
    const topic = name === 'help' ? (rest[0] ?? '') : name;
    console.log(helpFor(topic));
    if (topic === 'serve') console.log(`\n${await settingsHelp()}`);
    return EXIT.ok;
  }
  if (name === '--version') {
    output.result({ version: packageVersion() }, packageVersion());
    return EXIT.ok;
  }
  const command = COMMANDS.get(name);
  if (!command)
    throw new UsageError(
      name === '' ? 'A command is required.' : `There is no command ${JSON.stringify(name)}.`,
    );
  // A server keeps running when its log cannot be written. Any other command fails.
  if (name !== 'serve') watchOutput();
  return (await command.run(rest, output)) === false ? EXIT.failed : EXIT.ok;
}

/** Returns the message for the operator. A bug in Tessera has none, and is shown with its stack instead. */
function describe(error: unknown): string | undefined {
  if (error instanceof DatabaseOpenError) return explainOpenError(error, 'DATABASE_URL');
  if (error instanceof DatabaseError) {
    const warning = ' The change may have been saved all the same, so check before you try again.';
    return `The database failed: ${error.message}.${error.isOutcomeUnknown ? warning : ''}`;
  }
  return error instanceof CommandError || error instanceof UsageError ? error.message : undefined;
}

const given = process.argv.slice(2);
const endOfOptions = given.includes('--') ? given.indexOf('--') : given.length;
const hasFlag = (flag: string): boolean => given.slice(0, endOfOptions).includes(flag);
const args = given.filter((argument, place) => argument !== '--json' || place > endOfOptions);
const output = new Output(hasFlag('--json'));
try {
  const exitCode = await run(args, output);
  process.exitCode ||= exitCode;
} catch (error) {
  const code = error instanceof UsageError ? 'usage' : 'failed';
  const description = describe(error);
  const message = description && withoutPasswords(description);
  console.error(message ?? error);
  if (code === 'usage') output.remark(`\n${helpFor(args[0] ?? '')}`);
  output.result({ error: message ?? reasonOf(error), code });
  process.exitCode = EXIT[code];
}
