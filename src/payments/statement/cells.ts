// Spaces and invisible characters do not stop every spreadsheet from seeing a formula, nor do full-width signs.
const FORMULA = /^[\s\p{C}]*[=+\-@＝＋－＠]|^[\t\r\n]/u;
// What would turn into a number, a date, a time or a truth value.
const VALUE = /^[\s(\p{Sc}.,]*\d[\d\s.,:/%()\p{Sc}+-]*(?:(?:e[+-]?\d+|[ap]m?)\s*)?$|^\s*(?:true|false)\s*$/iu;

/** Puts an apostrophe before what a spreadsheet would not keep as text. To undo it, drop one leading apostrophe. */
export function asTextCell(text: string): string {
  return text.startsWith("'") || FORMULA.test(text) || VALUE.test(text) ? `'${text}` : text;
}
