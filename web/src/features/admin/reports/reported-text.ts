import type { Report } from '../../../../../src/client/index.ts';

/** A report keeps no copy of its text. This is the text as it is now, or `undefined` if it is gone. */
export function textOf({ kind, author, transaction, comment, item }: Report): string | undefined {
  if (kind === 'comment') return comment?.text;
  if (kind === 'transaction') return transaction?.hidden ? undefined : transaction?.note;
  if (kind === 'item') return [item?.name, item?.description].filter(Boolean).join(' — ') || undefined;
  return author.deleted || author.displayName === author.username ? undefined : author.displayName;
}
