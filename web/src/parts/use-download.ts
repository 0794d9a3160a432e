import { causeOf } from '../api/errors.ts';
import { t } from '../lib/language/messages.ts';
import { type Action, useAction } from './use-action.ts';

// The browser reads the file some time after the click.
const KEEP_MS = 60_000;

/**
 * Saves the file that `read` gives, such as one from `tessera.downloadStatement`. The page reads all of it first, so that a
 * refusal or a broken connection is shown, and is never saved as if it were the file.
 */
export function useDownload(read: () => File | Promise<File>): Action {
  return useAction({
    async send() {
      const file = await read();
      const href = URL.createObjectURL(file);
      Object.assign(document.createElement('a'), { href, download: file.name }).click();
      setTimeout(() => URL.revokeObjectURL(href), KEEP_MS);
    },
    tookEffect: null,
    explain: (error) => `${t('Nothing was downloaded.')} ${causeOf(error)}`,
  });
}
