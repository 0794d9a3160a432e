import { COMMANDS, type HelpRow } from './command-table.ts';

const JSON_OPTION: HelpRow = ['--json', 'Print the result, or the error, as JSON'];
const GENERAL_OPTIONS: HelpRow[] = [
  JSON_OPTION,
  ['--help', "Show this text, or a command's own options"],
  ['--version', 'Show the version'],
];
const GENERAL_EXAMPLES = ['serve', 'users', 'grant', 'backup', 'restore'];

const table = (rows: HelpRow[]): string[] =>
  rows.map(([usage, meaning]) => `  ${usage.padEnd(22)}  ${meaning}`);
const paragraphs = (...all: string[][]): string => all.map((lines) => lines.join('\n')).join('\n\n');
const exampleLines = (examples: string[]): string[] => ['Examples:', ...examples.map((line) => `  ${line}`)];

/** Returns the help of the command with this name, or the general help if there is no such command. */
export function helpFor(name: string): string {
  const command = COMMANDS.get(name);
  if (command) {
    return paragraphs(
      ['Usage: tessera …', ...table(command.forms)],
      ['Options:', ...table([...(command.options ?? []), JSON_OPTION])],
      exampleLines(command.examples),
    );
  }
  return paragraphs(
    ['Usage: tessera <command> [options]'],
    ['Commands:', ...table([...COMMANDS.values()].flatMap(({ forms }) => forms))],
    ['Options:', ...table(GENERAL_OPTIONS)],
    exampleLines(GENERAL_EXAMPLES.flatMap((example) => COMMANDS.get(example)?.examples[0] ?? [])),
    [
      'Settings come from the environment, then from .env in the current folder.',
      'It exits with 0 for success, 1 for failure and 2 for wrong usage.',
    ],
  );
}

/** The declarations are loaded only here, since they bring in the WebAuthn library. */
export async function settingsHelp(): Promise<string> {
  const { VARIABLES } = await import('./settings/config.ts');
  const entries = VARIABLES.flatMap(({ variable, help, type, ...setting }) => [
    `  ${variable} (default: ${setting.default ?? setting.whenUnset ?? 'none'})`,
    `      ${help}`,
    `      It must be ${type.expectedText ?? type.expected}.`,
  ]);
  return paragraphs(['Settings, from the environment or from .env in the current folder:', ...entries]);
}
