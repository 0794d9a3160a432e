import type { ReactNode } from 'react';
import { Link } from 'wouter';
import type { Site } from '../../../../src/client/index.ts';
import { signInAddress } from '../../api/end-session.ts';
import { DemoNotice } from '../../layout/demo-notice.tsx';
import { EntryPage } from '../../layout/page.tsx';
import { Icon } from '../../ui/display/icon.tsx';
import { SETUP_PATH } from './setup-code.ts';
import { SignedOutNotice } from './signed-out-notice.tsx';

const promisesOf = ({ oversight }: Site) =>
  [
    ['send', 'Pay, request and split bills'],
    [
      'private',
      oversight ? 'Organisers see payments. Others see only what you share' : 'Private unless you share it',
    ],
    ['key', 'No password, only a passkey'],
  ] as const;

export function WelcomePage({ site }: { site: Site }): ReactNode {
  const isReturning = site.study?.hasAccount;
  return (
    <EntryPage>
      <p className="lead">
        Pay your friends in <bdi>{site.currency.name}</bdi>, a play currency.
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
          Create an account
        </Link>
      )}
      <Link
        className={isReturning ? 'button primary' : 'button'}
        href={location.search ? signInAddress() : '/login'}
      >
        Sign in
      </Link>
      {!site.hasAccounts && (
        <p>
          Do you run this site? <Link href={SETUP_PATH}>Set it up</Link>
        </p>
      )}
      {site.demo && <DemoNotice />}
      <small>
        For developers: <Link href="/docs">API reference</Link> ·{' '}
        <Link href="/app/debugger">Passkey debugger</Link>
      </small>
    </EntryPage>
  );
}
