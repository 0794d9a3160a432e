// Which messages the first page loads, and whether other code waits for the rest.
import { posix } from 'node:path';
import type { ESTree } from 'vite';
import { type Message, messagesIn } from './extract.ts';
import { lineOf, loadedWith, type Source, walk } from './sources.ts';

export const firstMessagesIn = (sources: readonly Source[]): Map<string, Message> =>
  messagesIn(['src/main.ts', 'src/start.tsx'].flatMap((entry) => loadedWith(entry, sources)));

const loadsMessages = (node: ESTree.Node): boolean =>
  node.type === 'CallExpression' &&
  node.callee.type === 'Identifier' &&
  /^(onDemand|withLaterMessages)$/.test(node.callee.name);

/** An `import()` that passes `onDemand` by, as one in React's `lazy` does, would show its messages in English. */
export function faultsOfLoading(sources: readonly Source[]): string[] {
  const first = firstMessagesIn(sources);
  const hasLaterMessages = (file: string): boolean =>
    [...messagesIn(loadedWith(file, sources)).keys()].some((id) => !first.has(id));

  function faultOf(source: Source, node: ESTree.Node, parents: readonly ESTree.Node[]): string | undefined {
    if (node.type === 'Identifier' && node.name === 'lazy' && parents[0]?.type !== 'ImportSpecifier')
      return "use onDemand in place of React's lazy";
    if (node.type !== 'ImportExpression' || node.source.type !== 'Literal') return undefined;
    const file = posix.join(posix.dirname(source.file), String(node.source.value));
    const isBare = !parents.some(loadsMessages) && hasLaterMessages(file);
    return isBare ? 'load this with onDemand or withLaterMessages, since it has messages' : undefined;
  }

  return sources
    .filter(({ text }) => /\b(import|lazy)\(/.test(text))
    .flatMap((source) =>
      [...walk(source.program)].flatMap(([node, parents]) => {
        const fault = faultOf(source, node, parents);
        return fault ? `web/${source.file}:${lineOf(source, node)}: ${fault}.` : [];
      }),
    );
}
