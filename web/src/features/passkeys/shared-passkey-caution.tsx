import type { ReactNode } from 'react';
import type { Site } from '../../../../src/client/index.ts';
import { t } from '../../lib/language/messages.ts';
import { Caution } from '../../ui/display/caution.tsx';

/** For wherever a passkey is about to be made on a shared computer. */
export function SharedPasskeyCaution({ site }: { site: Site }): ReactNode {
  return (
    <Caution>
      {t('A passkey that is saved on a shared computer may let the next person sign in as you.')}{' '}
      {site.attachment === 'platform'
        ? t('This site saves it on the device in use, so open this page on your own phone.')
        : t('When the browser asks where to save it, choose your own phone or a security key.')}
    </Caution>
  );
}
