import { type Column, STUDY_TABLES, type Table } from '../columns.ts';
import type { Outline } from '../reading.ts';

const HOW_TO_READ = `The files are CSV in UTF-8. An empty cell is a missing value, flags are \`true\` or \`false\`, and times are ISO 8601
in UTC. Text that a spreadsheet would take for a formula, a number or a date starts with an apostrophe. Drop one leading
apostrophe to get it back. \`datapackage.json\` describes the same columns for programs.

People appear only by their pseudonyms. Those who withdrew are only a count in \`arms.csv\`.

The prompts of one person are not independent of each other. Compare arms by participant, or use a model that groups the
rows by \`participant\`.`;

export function codebookOf({ name, tasks }: Outline, created: string): string {
  const checklist = tasks.map(({ goal, text, afterSeconds }, place) =>
    [
      `${place + 1}. \`${goal}\``,
      text && `shown as ${JSON.stringify(text)}`,
      afterSeconds && `counting from ${afterSeconds} seconds after sign-up`,
    ]
      .filter(Boolean)
      .join(', '),
  );
  const sections = [
    `# Codebook of ${JSON.stringify(name)}`,
    `Exported from Tessera at ${created}.`,
    HOW_TO_READ,
    '## The checklist',
    checklist.join('\n') || 'This study has no tasks.',
    ...Object.entries<Table>(STUDY_TABLES).map(
      ([file, table]) => `## ${file}.csv\n\n${describeTable(table)}`,
    ),
  ];
  return `${sections.join('\n\n')}\n`;
}

/** As Markdown. The reference in docs/ has the same text. */
export function describeTable({ description, columns }: Table): string {
  const lines = Object.entries(columns).map(
    ([name, column]) => `| \`${name}\` | ${describeType(column)} | ${column.description} |`,
  );
  return [description, '', '| Column | Values | Meaning |', '| --- | --- | --- |', ...lines].join('\n');
}

function describeType({ type, values, optional }: Column): string {
  return `${values?.map((value) => `\`${value}\``).join(', ') ?? type}${optional ? ', or empty' : ''}`;
}
