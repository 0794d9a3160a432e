import { ERRORS_BY_TOPIC } from '../../src/server/error-codes/index.ts';
import { asCode, fillParts, subjectsIn, table } from './markdown.ts';

export function withErrorTables(page: string): string {
  if (subjectsIn(page).length !== 1) throw new Error('The page of errors must have one generated part.');
  const sections = Object.entries(ERRORS_BY_TOPIC).map(([topic, errors]) => {
    const rows = Object.entries(errors)
      .toSorted(([, one], [, other]) => one.status - other.status)
      .map(([code, { status, meaning }]) => [asCode(code), String(status), meaning]);
    return `## ${topic}\n\n${table(['Code', 'Status', 'Meaning'], rows)}`;
  });
  return fillParts(page, () => sections.join('\n\n'));
}
