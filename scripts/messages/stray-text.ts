// Finds text in the web app's source that no catalogue can reach.
import type { ESTree } from 'vite';
import { isMessageCall } from './extract.ts';
import { lineOf, type Source, walk } from './sources.ts';

/** The tools for developers are in English only, and the names of the languages are each in their own. */
const UNTRANSLATED_FILES = /^src\/(features\/(debugger|reference)\/|lib\/language\/languages\.ts)/;

/** A comment with these words, on the line or the one above, says why a text stays as it is. */
const EXCUSE = 'Not translated:';

const CODE_NAMES = /^(className|d|rel|autoComplete|accept|key|queryKey|mutationKey|context|aria-\w+by)$/;
const TEXT_ATTRIBUTES = /^(label|title|hint|placeholder|alt|aria-label)$/;
const CODE_CALLS = /^(querySelector(All)?|closest|matches|matchMedia|(tab|browser)Value|\w+Query|\w+Key)$/;
const KEY_NAMES = /^(Enter|Escape|Tab|Home|End)$/;

/** Two words, or one with a capital. Names in code are neither. */
const LOOKS_LIKE_PROSE = /\p{L}[,.:]? \p{L}|^\s*\p{Lu}\p{Ll}+[\s.,:!?…]*$|\0 \p{L}{2}|\p{L}{2}[,.:]? \0/u;

function nameOf(node: ESTree.Node | undefined): string {
  if (node?.type === 'MemberExpression') return nameOf(node.property);
  return node?.type === 'Identifier' || node?.type === 'JSXIdentifier' ? node.name : '';
}

function isCode(node: ESTree.Node, parents: readonly ESTree.Node[]): boolean {
  const [parent] = parents;
  if (isMessageCall(parent) && parent.arguments[0] === node) return true;
  if (parent?.type === 'TSLiteralType' || (parent?.type === 'Property' && parent.key === node)) return true;
  for (const holder of parents) {
    if (holder.type === 'JSXAttribute') return CODE_NAMES.test(nameOf(holder.name));
    if (holder.type === 'Property' && CODE_NAMES.test(nameOf(holder.key))) return true;
    if (holder.type === 'CallExpression') return CODE_CALLS.test(nameOf(holder.callee));
    if (holder.type === 'JSXElement' || holder.type.includes('Function')) return false;
  }
  return false;
}

function strayTextOf(node: ESTree.Node, parents: readonly ESTree.Node[]): string | undefined {
  if (node.type === 'JSXText') return /\p{L}/u.test(node.value) ? node.value : undefined;
  const text =
    node.type === 'TemplateLiteral'
      ? node.quasis.map(({ value }) => value.cooked).join('\0')
      : node.type === 'Literal' && node.value;
  if (typeof text !== 'string' || KEY_NAMES.test(text) || isCode(node, parents)) return undefined;
  const holder = parents.find(({ type }) => !/^(Conditional|Logical)Expression$/.test(type));
  const isShown =
    (holder?.type === 'JSXAttribute' && TEXT_ATTRIBUTES.test(nameOf(holder.name))) ||
    (holder?.type === 'JSXExpressionContainer' &&
      parents[parents.indexOf(holder) + 1]?.type !== 'JSXAttribute');
  return (isShown ? /\p{L}/u : LOOKS_LIKE_PROSE).test(text) ? text.replaceAll('\0', '…') : undefined;
}

export function strayTextsIn(source: Source): string[] {
  if (UNTRANSLATED_FILES.test(source.file)) return [];
  const lines = source.text.split('\n');
  return [...walk(source.program)].flatMap(([node, parents]) => {
    const text = strayTextOf(node, parents);
    if (text === undefined) return [];
    const line = lineOf(source, node);
    if (lines.slice(Math.max(line - 2, 0), line).some((each) => each.includes(EXCUSE))) return [];
    return `web/${source.file}:${line}: "${text.trim().replace(/\s+/g, ' ')}" is outside the catalogue.`;
  });
}
