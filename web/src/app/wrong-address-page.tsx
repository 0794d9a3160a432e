import type { ReactNode } from 'react';
import { EntryPage } from '../layout/page.tsx';
import { t } from '../lib/language/messages.ts';

export function WrongAddressPage({ origins: [origin] }: { origins: string[] }): ReactNode {
  return (
    <EntryPage title={t('This site has another address')}>
      <p className="lead">
        {t("Passkeys are tied to a site's exact address, so they cannot work at {address}.", {
          address: location.origin,
        })}
      </p>
      {origin && (
        <a
          className="button primary"
          href={`${origin}${location.pathname}${location.search}${location.hash}`}
        >
          {t('Go to {address}', { address: origin })}
        </a>
      )}
      <small>{t('If you run this site and this address is the right one, set ORIGIN to it.')}</small>
    </EntryPage>
  );
}
