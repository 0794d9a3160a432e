// Finds the messages that the web app passes to `t` and `rich`.
import type { ESTree } from 'vite';
import { messageIdOf } from '../../web/src/lib/language/message-id.ts';
import { lineOf, type Source, walk } from './sources.ts';

export interface MessageUse {
  english: string;
  context: string | undefined;
  isRich: boolean;
  /** The names of the values that come with it. */
  given: string[];
  file: string;
  line: number;
}

export interface Message {
  english: string;
  context: string | undefined;
  files: Set<string>;
}

export function isMessageCall(node: ESTree.Node | undefined): node is ESTree.CallExpression {
  return (
    node?.type === 'CallExpression' &&
    node.callee.type === 'Identifier' &&
    /^(t|rich)$/.test(node.callee.name)
  );
}

function textOf(node: ESTree.Node | undefined): string | undefined {
  if (node?.type === 'Literal' && typeof node.value === 'string') return node.value;
  const isPlainTemplate = node?.type === 'TemplateLiteral' && node.expressions.length === 0;
  return isPlainTemplate ? (node.quasis[0]?.value.cooked ?? undefined) : undefined;
}

export function usesIn(source: Source): MessageUse[] {
  if (!/\b(t|rich)\(/.test(source.text)) return [];
  return [...walk(source.program)].flatMap(([node]) => (isMessageCall(node) ? readCall(source, node) : []));
}

function readCall(source: Source, call: ESTree.CallExpression): MessageUse {
  const [message, values] = call.arguments;
  const { file } = source;
  const line = lineOf(source, call);
  const unreadable = (what: string) => new Error(`web/${file}:${line}: write out ${what} in the call.`);
  const english = textOf(message);
  if (english === undefined) throw unreadable('the whole message');
  if (values && values.type !== 'ObjectExpression') throw unreadable("the message's values");
  const given = new Map(
    values?.properties.map((property) => {
      if (property.type !== 'Property' || property.key.type !== 'Identifier') throw unreadable('each value');
      return [property.key.name, textOf(property.value)];
    }),
  );
  const context = given.get('context');
  if (given.delete('context') && context === undefined) throw unreadable('the context');
  return {
    english,
    context,
    isRich: source.text.startsWith('rich', call.start),
    given: [...given.keys()],
    file,
    line,
  };
}

/** By their ids, in the order of their first use. */
export function messagesIn(sources: readonly Source[]): Map<string, Message> {
  const messages = new Map<string, Message>();
  for (const { english, context, file } of sources.flatMap(usesIn)) {
    const id = messageIdOf(english, context);
    const message = messages.get(id) ?? { english, context, files: new Set() };
    if (message.english !== english || message.context !== context)
      throw new Error(`"${english}" and "${message.english}" have the same id. Give one a context.`);
    message.files.add(file);
    messages.set(id, message);
  }
  return messages;
}
