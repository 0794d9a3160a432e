/**
 * Reads an amount with a decimal point or comma, since a phone's keypad offers only one of them.
 * "1,200" means different amounts in different countries, so it gives nothing.
 */
export function readTypedAmount(typed: string): string | undefined {
  const match = /^(\d*)(?:[.,](\d{0,2}))?$/.exec(typed.trim());
  const amount = match && `${match[1] || 0}.${(match[2] ?? '').padEnd(2, '0')}`;
  return amount && Number(amount) > 0 ? amount : undefined;
}
