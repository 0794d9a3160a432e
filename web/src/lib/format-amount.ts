const amountFormat = new Intl.NumberFormat(undefined, { minimumFractionDigits: 2, maximumFractionDigits: 2 });

/** In the browser's locale. A sign that ends in a letter, a digit or a point has a space after it. */
export function formatAmount(amount: number, sign: string): string {
  const space = /[\p{L}\p{N}.]$/u.test(sign) ? '\u00a0' : '';
  return `${amount < 0 ? '−' : ''}${sign}${space}${amountFormat.format(Math.abs(amount))}`;
}
