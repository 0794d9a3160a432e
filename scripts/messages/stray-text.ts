// Finds text in the web app's source that no catalogue can reach.
import type { ESTree } from 'vite';
import { isMessageCall } from './extract.ts';
import { lineOf, type Source, walk } from './sources.ts';

/** The tools for developers are in English only, and `lib/language` has only the languages' own names. */
const UNTRANSLATED_FILES = /^src\/(features\/(debugger|reference)\/|lib\/language\/)/;

/** A comment with these words, on the line or the one above, says why a text stays as it is. */
const EXCUSE = 'Not translated:';

const CODE_NAMES = /^(className|d|rel|autoComplete|accept|key|queryKey|mutationKey|context|aria-\w+by)$/;
const TEXT_NAMES =
  /^(label|legend|title|lead|hint|placeholder|alt|submit|question|aria-label|aria-description)$/;
const CODE_CALLS = /^(querySelector(All)?|closest|matches|matchMedia|tabValue|browserValue|\w+Query|\w+Key)$/;
const CODE_ELEMENTS = /^(code|kbd|samp)$/;
const KEY_NAMES = /^(Enter|Escape|Tab|Home|End)$/;

/** Names in code look like none of these. `\0` stands for a template's expression. */
const PROSE = [
  // Two words.
  /\p{L}[,.:]? [(“]?\p{L}/u,
  // One with a capital.
  /^\s*\p{Lu}\p{Ll}+(-\p{Ll}+)?[\s.,:!?…]*$/u,
  // One beside a value.
  /\0[,.:]? \(?\p{L}{2}|\p{L}{2}[,.:]? [(“@#]?\0/u,
  // One with the space that joins it to others.
  /^[,.]? \p{Ll}{2,} ?$|^\p{Ll}{2,} $/u,
];

function nameOf(node: ESTree.Node | undefined): string {
  if (node?.type === 'MemberExpression') return nameOf(node.property);
  return node?.type === 'Identifier' || node?.type === 'JSXIdentifier' ? node.name : '';
}

function isCode(node: ESTree.Node, parents: readonly ESTree.Node[]): boolean {
  const [parent] = parents;
  if (isMessageCall(parent) && parent.arguments[0] === node) return true;
  if (parent?.type === 'TSLiteralType' || (parent?.type === 'Property' && parent.key === node)) return true;
  if (parent?.type === 'BinaryExpression' && parent.operator === 'in') return true;
  for (const holder of parents) {
    if (holder.type === 'JSXAttribute') return CODE_NAMES.test(nameOf(holder.name));
    if (holder.type === 'Property' && CODE_NAMES.test(nameOf(holder.key))) return true;
    if (holder.type === 'CallExpression') return CODE_CALLS.test(nameOf(holder.callee));
    if (holder.type === 'JSXElement') return CODE_ELEMENTS.test(nameOf(holder.openingElement.name));
    if (holder.type.includes('Function')) return false;
  }
  return false;
}

/** Whether the text goes straight to the page, so that even a single word in lower case is for reading. */
function isShown(parents: readonly ESTree.Node[]): boolean {
  const [holder, outer] = parents.filter(({ type }) => !/^(Conditional|Logical)Expression$/.test(type));
  if (holder?.type === 'Property') return TEXT_NAMES.test(nameOf(holder.key));
  const isInBraces = holder?.type === 'JSXExpressionContainer';
  const attribute = isInBraces ? outer : holder;
  return attribute?.type === 'JSXAttribute' ? TEXT_NAMES.test(nameOf(attribute.name)) : isInBraces;
}

/** As in `count === 1 ? 'card' : 'cards'`. */
function isPluralByHand(text: string, [parent]: readonly ESTree.Node[]): boolean {
  if (parent?.type !== 'ConditionalExpression') return false;
  return [parent.consequent, parent.alternate].some(
    (other) => other.type === 'Literal' && text === `${other.value}s`,
  );
}

function textOf(node: ESTree.Node): unknown {
  if (node.type === 'TemplateLiteral') return node.quasis.map(({ value }) => value.cooked).join('\0');
  return (node.type === 'Literal' || node.type === 'JSXText') && node.value;
}

function strayTextOf(node: ESTree.Node, parents: readonly ESTree.Node[]): string | undefined {
  const text = textOf(node);
  if (typeof text !== 'string' || !/\p{L}/u.test(text) || isCode(node, parents)) return undefined;
  const isForReading =
    node.type === 'JSXText' ||
    isShown(parents) ||
    isPluralByHand(text, parents) ||
    (!KEY_NAMES.test(text) && PROSE.some((pattern) => pattern.test(text)));
  return isForReading ? text.replaceAll('\0', '…') : undefined;
}

/** An `Intl` format that writes words must be given `textLocale()`, or it writes them in the browser's language. */
function wordsOfBrowser(node: ESTree.Node): string | undefined {
  if (node.type !== 'CallExpression' && node.type !== 'NewExpression') return undefined;
  const name = nameOf(node.callee);
  const [locale, options] = node.arguments;
  // Without options, a `DateTimeFormat` is made only to learn the time zone.
  const writesWords =
    /^(RelativeTimeFormat|ListFormat|DurationFormat|toLocale(Date|Time)String)$/.test(name) ||
    (name === 'DateTimeFormat' && options !== undefined);
  return writesWords && (!locale || nameOf(locale) === 'undefined') ? name : undefined;
}

function faultOf(node: ESTree.Node, parents: readonly ESTree.Node[]): string | undefined {
  const text = strayTextOf(node, parents);
  if (text !== undefined) return `"${text.trim().replace(/\s+/g, ' ')}" is outside the catalogue`;
  const format = wordsOfBrowser(node);
  return format && `give ${format} the page's language, with textLocale()`;
}

export function strayTextsIn(source: Source): string[] {
  if (UNTRANSLATED_FILES.test(source.file)) return [];
  const lines = source.text.split('\n');
  return [...walk(source.program)].flatMap(([node, parents]) => {
    const fault = faultOf(node, parents);
    if (fault === undefined) return [];
    const line = lineOf(source, node);
    if (lines.slice(Math.max(line - 2, 0), line).some((each) => each.includes(EXCUSE))) return [];
    return `web/${source.file}:${line}: ${fault}.`;
  });
}
