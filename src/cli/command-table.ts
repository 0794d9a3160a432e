// The one list of commands, from which both dispatch and help are made.
import type { Output } from './output.ts';
import type { Environment } from './settings/variables.ts';

export type HelpRow = [usage: string, meaning: string];

interface Command {
  /** Loads the command's code and runs it. A command that resolves to `false` has failed. */
  run(args: string[], output: Output): Promise<unknown>;
  /** The ways to call the command, which the general help lists too. */
  forms: HelpRow[];
  options?: HelpRow[];
  examples: string[];
}

type NeedsEnvironment = (env: Environment, args: string[], output: Output) => Promise<unknown>;

function withEnvironment(load: () => Promise<NeedsEnvironment>): Command['run'] {
  return async (args, output) => {
    const { readEnvironment } = await import('./settings/env-file.ts');
    return (await load())(readEnvironment(), args, output);
  };
}

// biome-ignore format: This is a table.
export const COMMANDS = new Map<string, Command>(Object.entries<Command>({
  serve: {
    run: withEnvironment(async () => (await import('./commands/serve.ts')).serve),
    forms: [['serve', 'Migrate the database, then serve the API and the web app']],
    options: [['--demo', 'With made-up people and history, in a database of its own (data/demo.db)']],
    examples: ['tessera serve --demo', 'PORT=4000 tessera serve'],
  },
  migrate: {
    run: withEnvironment(async () => (await import('./commands/migrate.ts')).migrate),
    forms: [['migrate', "Create the database's tables, or bring them up to date"]],
    examples: ['DATABASE_URL=postgres://owner@localhost/tessera tessera migrate'],
  },
  users: {
    run: withEnvironment(async () => (await import('./commands/users.ts')).users),
    forms: [
      ['users list', 'List the accounts, the oldest first'],
      ['users show NAME', "Show an account's balance, passkeys and sign-ins"],
      ['users role NAME ROLE', 'Make it a member, a moderator or an organiser'],
      ['users suspend NAME', 'End its sign-ins and refuse new ones'],
      ['users restore NAME', 'Lift the suspension'],
      ['users recover NAME', 'Print a recovery code for someone who has lost their passkeys'],
    ],
    options: [['--suspended', 'List only the suspended accounts']],
    examples: ['tessera users show ada --json', 'tessera users list --suspended'],
  },
  grant: {
    run: withEnvironment(async () => (await import('./commands/grant.ts')).grant),
    forms: [['grant NAME... AMOUNT', 'Give each of them that much from the mint; needs --note']],
    options: [
      ['--note TEXT', 'Why. The recipients see it'],
      ['--all', 'In place of names: every member, without staff and the suspended'],
    ],
    examples: ['tessera grant ada 25 --note "Quiz prize"', 'tessera grant --all 100 --note "Week 2"'],
  },
  invite: {
    run: withEnvironment(async () => (await import('./commands/invite.ts')).invite),
    forms: [['invite', 'Print a code and a link for signing up under SIGNUP=invite']],
    options: [
      ['--count N', 'How many invites (1)'],
      ['--uses N', 'How many accounts each admits (1)'],
      ['--days N', 'For how long (14)'],
      ['--group NAME', 'Put whoever joins into this group'],
      ['--qr', 'Draw a QR code of each link. On a terminal, a single invite gets one anyway'],
      ['--revoke CODE', 'Withdraw one instead'],
    ],
    examples: ['tessera invite --uses 30 --days 7'],
  },
  backup: {
    run: withEnvironment(async () => (await import('./commands/backup.ts')).backup),
    forms: [['backup FILE', 'Save the whole site, also while it is served; - is standard output']],
    options: [['--replace', 'Overwrite an earlier backup']],
    examples: ['tessera backup site.jsonl.gz'],
  },
  restore: {
    run: withEnvironment(async () => (await import('./commands/restore.ts')).restore),
    forms: [['restore FILE', 'Load a backup into any kind of database; - is standard input']],
    options: [['--replace', 'Erase the site that is there. Stop its servers first']],
    examples: ['DATABASE_URL=postgres://localhost/tessera tessera restore site.jsonl.gz'],
  },
  import: {
    run: withEnvironment(async () => (await import('./commands/import.ts')).importSite),
    forms: [['import postgres://…', 'Move in a site from the Express passkeys-backend']],
    options: [
      ['--dry-run', 'Only report what it would do'],
      ['--zero-bad-balances', 'Import a balance that is negative or no number as 0'],
    ],
    examples: ['tessera import postgres://localhost/old_site --dry-run'],
  },
  audit: {
    run: withEnvironment(async () => (await import('./commands/audit.ts')).auditCommand),
    forms: [['audit', 'Check the books; exits with 0 only if they are right']],
    examples: ['DATABASE_URL=sqlite:./class.db tessera audit'],
  },
  doctor: {
    run: withEnvironment(async () => (await import('./commands/doctor.ts')).doctor),
    forms: [['doctor', 'Check the settings, the database and the clock, and say what to change']],
    options: [
      ['--public', 'Also call the running site at ORIGIN, to check its certificate and proxy'],
      ['--timeout N', 'How many seconds each of those calls may take (10)'],
    ],
    examples: ['tessera doctor', 'tessera doctor --public'],
  },
  events: {
    run: withEnvironment(async () => (await import('./commands/events.ts')).events),
    forms: [['events', 'Print the security log, the oldest first']],
    options: [
      ['--format F', 'csv (the default) or jsonl, which --json also gives'],
      ['--user NAME', "Only that account's"],
      ['--since DATE', 'Only from then on, such as 2026-09-01'],
    ],
    examples: ['tessera events --since 2026-09-01 > events.csv'],
  },
  study: {
    run: withEnvironment(async () => (await import('./commands/study.ts')).study),
    forms: [
      ['study list', 'List the studies, the newest first'],
      ['study export ID [FILE]', "Save a study's data as a zip; - is standard output"],
    ],
    options: [['--table NAME', 'Only participants, ceremonies, actions or tasks, as CSV']],
    examples: ['tessera study export 1 pilot.zip', 'tessera study export 1 - --table ceremonies'],
  },
  sweep: {
    run: withEnvironment(async () => (await import('./commands/sweep.ts')).sweep),
    forms: [['sweep', 'Delete expired challenges and sign-ins, as a server does every minute']],
    examples: ['tessera sweep'],
  },
  'verify-receipt': {
    run: async (...call) => (await import('./commands/verify-receipt.ts')).verifyReceiptFile(...call),
    forms: [['verify-receipt FILE', "Check a signed payment's receipt, with no server"]],
    options: [['--key FINGERPRINT', "Demand the key that the transaction's page shows"]],
    examples: ['tessera verify-receipt receipt.json'],
  },
}));
