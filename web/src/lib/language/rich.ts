import { createElement, Fragment, type ReactNode } from 'react';
import { withTextRuns } from '../translatable-jsx/text-runs.ts';
import { formatToParts, type Values } from './messages.ts';

type Tag = (content: ReactNode) => ReactNode;

/** These need no value. */
const TAGS: Record<string, Tag> = {
  strong: (content) => createElement('strong', null, content),
  code: (content) => createElement('code', null, content),
};

/**
 * A message that holds elements. A placeholder's value is an element, and a tag's is a function of its content.
 *
 * @example rich('{who} paid you. <link>See it</link>', { who: <Name … />, link: (text) => <Link …>{text}</Link> })
 */
export function rich(english: string, values: Values<ReactNode | Tag> = {}): ReactNode {
  const entries = Object.entries({ ...TAGS, ...values }).map(([name, value]) => [
    name,
    typeof value === 'function' ? (parts: unknown[]) => value(contentOf(parts)) : value,
  ]);
  return joinParts(formatToParts(english, Object.fromEntries(entries)));
}

export function richLabelled(label: ReactNode, value: ReactNode): ReactNode {
  return rich('{label}: {value}', { label, value });
}

const contentOf = (parts: unknown[]): ReactNode =>
  parts.length === 1 && typeof parts[0] === 'string' ? parts[0] : joinParts(parts);

function joinParts(parts: unknown[]): ReactNode {
  const { children } = withTextRuns(Fragment, { children: parts }) as { children: ReactNode[] };
  return createElement(Fragment, null, ...children);
}
