import type { Match } from './filter.ts';
import type { ApiDocument, Operation } from './openapi.ts';

export interface Group {
  /** The section's anchor. It has a hyphen, so it cannot clash with an operation's id. */
  id: string;
  name: string;
  operations: Match[];
}

const tagOf = ({ tags }: Operation): string => tags?.[0] ?? 'Other';

export function groupByTag({ tags = [] }: ApiDocument, matching: Match[]): Group[] {
  const names = new Set([...tags.map(({ name }) => name), ...matching.map(tagOf)]);
  return [...names]
    .map((name) => ({
      id: `tag-${name.toLowerCase().replace(/\W+/g, '-')}`,
      name,
      operations: matching.filter((operation) => tagOf(operation) === name),
    }))
    .filter(({ operations }) => operations.length > 0);
}
