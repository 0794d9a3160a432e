// A generated part of a page stands between `<!-- npm run docs: SUBJECT -->` and `<!-- end -->`. The rest is left alone.

const PART = /^(<!-- npm run docs: ([^>]+) -->\n)[\s\S]*?^<!-- end -->$/gm;

export const subjectsIn = (page: string): string[] =>
  [...page.matchAll(PART)].map(([, , subject]) => subject ?? '');

export function fillParts(page: string, write: (subject: string) => string): string {
  return page.replace(PART, (_part, opening, subject) => `${opening}\n${write(subject)}\n\n<!-- end -->`);
}

export const asCode = (text: string): string => `\`${text}\``;

export function table(headings: string[], rows: string[][]): string {
  return [headings, headings.map(() => '---'), ...rows]
    .map((cells) => `| ${cells.map((cell) => cell.replaceAll('|', '\\|')).join(' | ')} |`)
    .join('\n');
}
