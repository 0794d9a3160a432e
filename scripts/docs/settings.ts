// The page decides where each setting stands: the comment that opens a table lists its variables. A variable becomes a
// link if the page defines one of that name, as in `[SIGNUP]: accounts.md`.
import type { Setting } from '../../src/base/settings.ts';
import { VARIABLES } from '../../src/cli/settings/config.ts';
import { settingsIn } from '../../src/cli/settings/variables.ts';
import { APP_SETTINGS } from '../../src/server/options.ts';
import { asCode, fillParts, subjectsIn, table } from './markdown.ts';

const SETTINGS = new Map(VARIABLES.map((setting) => [setting.variable ?? '', setting]));
const OPTIONS = new Map(settingsIn(APP_SETTINGS).map(([path, { variable }]) => [variable, path]));

/** An address, a path, a pair, JSON or a list of numbers. */
const LITERAL = /[:=/]|\w\.[a-z]|\d\.\d+\.|^-?\d+,/;
/** The end of a text such as "one of open, invite, closed". */
const CHOICES = /(?<=(?:of|formats) )[\w-]+(?:, [\w-]+)+$/;

const namesIn = (subject: string): string[] => subject.split(/\s+/);

export function withSettingTables(page: string): string {
  const placed = subjectsIn(page).flatMap(namesIn);
  for (const name of SETTINGS.keys())
    if (placed.filter((other) => other === name).length !== 1)
      throw new Error(`Name ${name} in the comment above exactly one table of settings.`);
  return fillParts(page, (subject) =>
    table(
      ['Variable and option', 'Meaning', 'Value', 'Default'],
      namesIn(subject).map((name) => rowOf(name, page)),
    ),
  );
}

function rowOf(name: string, page: string): string[] {
  const setting = SETTINGS.get(name);
  if (!setting) throw new Error(`${name} is named above a table of settings, but is not declared.`);
  const { help = '', type, whenUnset = 'none' } = setting;
  const variable = page.includes(`\n[${name}]: `) ? `[${asCode(name)}][${name}]` : asCode(name);
  const option = OPTIONS.get(name);
  const keywords = keywordsOf(setting);
  return [
    option ? `${variable}<br>${asCode(option)}` : variable,
    markCode(help.replace(/\.$/, '')),
    markCode(type.expectedText ?? type.expected, keywords),
    setting.default ? asCode(setting.default) : markCode(whenUnset, setting.whenUnset ? keywords : []),
  ];
}

/** The words that can be typed as this setting's value. */
function keywordsOf({ type }: Setting): string[] {
  const expected = type.expectedText ?? type.expected;
  const choices = CHOICES.exec(expected)?.[0].split(', ') ?? [];
  return /\b(off|forever)\b/.test(expected) ? [...choices, 'on', 'off', 'forever'] : choices;
}

/** Declarations are plain text for the terminal. This sets in code whatever in them would be typed as it stands. */
function markCode(text: string, keywords: string[] = []): string {
  return text.replace(/"([^"]+)"(?=[\s.]|$)|\S*[^\s,.]/g, (word, quoted?: string) => {
    const isTyped = quoted || SETTINGS.has(word) || keywords.includes(word) || LITERAL.test(word);
    return isTyped ? asCode(quoted ?? word) : word;
  });
}
