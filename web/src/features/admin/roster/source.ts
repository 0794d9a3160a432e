import type { RosterInput } from '../../../../../src/client/index.ts';
import { t } from '../../../lib/language/messages.ts';

const MAX_MEGABYTES = 8;

export type Source = Pick<RosterInput, 'file' | 'text'>;

export const TOO_LARGE = t(
  'The list is larger than {megabytes} MB. Keep only the names, usernames and groups, or split it.',
  { megabytes: MAX_MEGABYTES },
);

/** The server would hang up before such a list had arrived, and its refusal could get lost. */
export const isTooLarge = ({ size }: Blob): boolean => size > MAX_MEGABYTES * 1024 * 1024;

export function inBase64(file: File): Promise<string> {
  return new Promise((resolve, reject) => {
    const reader = new FileReader();
    reader.onload = () => resolve(String(reader.result).replace(/^data:(.*;base64,)?/, ''));
    reader.onerror = () => reject(reader.error);
    reader.readAsDataURL(file);
  });
}
