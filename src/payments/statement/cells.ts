// Spaces and invisible characters do not stop every spreadsheet from seeing a formula, nor do full-width signs.
const FORMULA = /^[\s\p{C}]*[=+\-@＝＋－＠]|^[\t\r\n]/u;
const CONSTANT = /^(true|false|#(n\/a|name\?|(div\/0|null|num|ref|value)!))$/i;
// Numbers, dates and times are digits among these words and signs.
const MONTH =
  'jan(uary)?|feb(ruary)?|mar(ch)?|apr(il)?|may|june?|july?|aug(ust)?|sep(t|tember)?|oct(ober)?|nov(ember)?|dec(ember)?';
const VALUE_WORD = new RegExp(`^(${MONTH}|e|t|[ap]m?)$`, 'i');
const VALUE_SIGNS = /^[a-z\d\s.,:/%()\p{Sc}+-]*$/iu;

function isValue(text: string): boolean {
  // Only a month can come first.
  if (/^\s*(e|t|[ap]m?)(?![a-z])/i.test(text)) return false;
  const words = text.match(/[a-z]+/gi) ?? [];
  return /\d/.test(text) && VALUE_SIGNS.test(text) && words.every((word) => VALUE_WORD.test(word));
}

/** Puts an apostrophe before what a spreadsheet would not keep as text. To undo it, drop one leading apostrophe. */
export function asTextCell(text: string): string {
  const isAtRisk = text.startsWith("'") || FORMULA.test(text) || CONSTANT.test(text.trim()) || isValue(text);
  return isAtRisk ? `'${text}` : text;
}
