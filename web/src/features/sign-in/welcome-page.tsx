import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Site } from '../../../../src/client/index.ts';
import { signInAddress } from '../../api/end-session.ts';
import { DemoNotice } from '../../layout/demo-notice.tsx';
import { EntryPage } from '../../layout/page.tsx';
import { t } from '../../lib/language/messages.ts';
import { rich } from '../../lib/language/rich.ts';
import { Icon } from '../../ui/display/icon.tsx';
import { SETUP_PATH } from './setup-code.ts';
import { SignedOutNotice } from './signed-out-notice.tsx';

const promisesOf = ({ oversight }: Site) =>
  [
    ['send', t('Pay, request and split bills')],
    [
      'private',
      oversight
        ? t('Organisers see payments. Others see only what you share')
        : t('Private unless you share it'),
    ],
    ['key', t('No password, only a passkey')],
  ] as const;

export function WelcomePage({ site }: { site: Site }): ReactNode {
  const isReturning = site.study?.hasAccount;
  return (
    <EntryPage>
      <p className="lead">
        {rich('Pay your friends in {currency}, a play currency.', {
          currency: <bdi>{site.currency.name}</bdi>,
        })}
      </p>
      <SignedOutNotice site={site} />
      <ul className="promises">
        {promisesOf(site).map(([icon, text]) => (
          <li key={icon}>
            <span className="emblem">
              <Icon name={icon} />
            </span>
            {text}
          </li>
        ))}
      </ul>
      {site.signUp !== 'closed' && (
        <Link className={isReturning ? 'button' : 'button primary'} href="/signup">
          {t('Create an account')}
        </Link>
      )}
      <Link
        className={isReturning ? 'button primary' : 'button'}
        href={location.search ? signInAddress() : '/login'}
      >
        {t('Sign in')}
      </Link>
      {!site.hasAccounts && (
        <p>
          {rich('Do you run this site? <link>Set it up</link>', {
            link: (text) => <Link href={SETUP_PATH}>{text}</Link>,
          })}
        </p>
      )}
      {site.demo && <DemoNotice />}
      <small>
        {t('For developers:')} <Link href="/docs">{t('API reference')}</Link> ·{' '}
        <Link href="/app/debugger">{t('Passkey debugger')}</Link>
      </small>
    </EntryPage>
  );
}
