#!/usr/bin/env node
import { DatabaseError, DatabaseOpenError } from '../database/errors.ts';
import { packageVersion } from '../server/version.ts';
import { CommandError, UsageError } from './command-error.ts';
import { readEnvironment } from './env-file.ts';

const EXIT = { ok: 0, failed: 1, usage: 2 };

const HELP = `Usage: tessera <command>

Commands:
  serve                Migrate the database, then serve the API and the web app
    --demo               With made-up people and history, in a database of its own (data/demo.db)
  audit                Check the books; exits with 0 only if they are right
  sweep                Delete expired challenges and sign-ins, as a running server does every minute
  invite               Print a code and a link for signing up under SIGNUP=invite
    --count N            How many invites (1)
    --uses N             How many accounts each admits (1)
    --days N             For how long (14)
    --revoke CODE        Withdraw one instead
  users recover NAME   Print a recovery code for someone who has lost their passkeys
  events               Print the security log, the oldest first
    --format F           csv (the default) or jsonl
    --user NAME          Only that account's
    --since DATE         Only from then on, such as 2026-09-01
  verify-receipt FILE  Check a signed payment's receipt, with no server, and print what was signed
    --key FINGERPRINT    Demand the key that the transaction's page shows

Options:
  --help               Show this text
  --version            Show the version

Settings come from the environment, then from .env in the current folder:
  PORT=4000 tessera serve
  DATABASE_URL=sqlite:./class.db tessera audit`;

/** Each is loaded only when it runs. One that gives `false` has failed. */
const COMMANDS = new Map<string, (args: string[]) => Promise<unknown>>([
  ['serve', async (args) => (await import('./serve.ts')).serve(readEnvironment(), args)],
  ['audit', async () => (await import('./audit.ts')).audit(readEnvironment(), console.log)],
  ['sweep', async () => (await import('./sweep.ts')).sweep(readEnvironment())],
  ['invite', async (args) => (await import('./invite.ts')).invite(readEnvironment(), args)],
  ['users', async (args) => (await import('./users.ts')).users(readEnvironment(), args)],
  ['events', async (args) => (await import('./events.ts')).events(readEnvironment(), args)],
  ['verify-receipt', async (args) => (await import('./verify-receipt.ts')).verifyReceiptFile(args)],
]);

async function run(args: string[]): Promise<number> {
  const [name = '', ...rest] = args;
  if (name === 'help' || args.includes('--help') || args.includes('-h')) return show(HELP);
  if (name === '--version') return show(packageVersion());
  const command = COMMANDS.get(name);
  if (!command)
    throw new UsageError(
      name === '' ? 'A command is required.' : `There is no command ${JSON.stringify(name)}.`,
    );
  if (command.length === 0 && rest.length > 0)
    throw new UsageError(`"${name}" takes no arguments, but got ${JSON.stringify(rest[0])}.`);
  return (await command(rest)) === false ? EXIT.failed : EXIT.ok;
}

function show(text: string): number {
  console.log(text);
  return EXIT.ok;
}

function describe(error: unknown): unknown {
  if (error instanceof UsageError) return `${error.message}\n\n${HELP}`;
  if (error instanceof DatabaseOpenError) return `${error.message} Check DATABASE_URL.`;
  if (error instanceof DatabaseError) return `The database failed: ${error.message}.`;
  return error instanceof CommandError ? error.message : error;
}

try {
  process.exitCode = await run(process.argv.slice(2));
} catch (error) {
  console.error(describe(error));
  process.exitCode = error instanceof UsageError ? EXIT.usage : EXIT.failed;
}
