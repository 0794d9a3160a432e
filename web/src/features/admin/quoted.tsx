import type { ReactNode } from 'react';
import { rich } from '../../lib/language/rich.ts';
import { UserText } from '../../ui/display/user-text.tsx';

/** A user's text, in the quotation marks of the page's language. */
export function Quoted({ text }: { text: string }): ReactNode {
  return <span translate="no">{rich('“{text}”', { text: <UserText>{text}</UserText> })}</span>;
}
