import { type ReactNode, useRef, useState } from 'react';
import { Link } from 'wouter';
import type { PasskeyList } from '../../../../src/client/index.ts';
import { tessera } from '../../api/client.ts';
import { reloadSignedOut, waitForReads } from '../../api/end-session.ts';
import { hasCode } from '../../api/errors.ts';
import { useSession } from '../../api/session.ts';
import { t } from '../../lib/language/messages.ts';
import { rich } from '../../lib/language/rich.ts';
import { ActionButton, Form } from '../../parts/action-controls.tsx';
import { Amount } from '../../parts/amount.tsx';
import { Username } from '../../parts/person.tsx';
import { useAction } from '../../parts/use-action.ts';
import { useDownload } from '../../parts/use-download.ts';
import { Field, USERNAME_INPUT } from '../../ui/controls/field.tsx';
import { hasAnyPasskey, withReauthentication } from '../passkeys/ceremonies.ts';
import { signalAccepted } from '../passkeys/signals.ts';
import { AccountSection } from './section.tsx';

export function OwnDataPage(): ReactNode {
  return (
    <AccountSection title={t('Your data')}>
      <h2>{t('Download it')}</h2>
      <Download />
      <h2>{t('Delete your account')}</h2>
      <DeletionForm />
    </AccountSection>
  );
}

function Download(): ReactNode {
  const download = useDownload(() => tessera.downloadData());
  return (
    <section className="card stack">
      <p>
        {t(
          'One JSON file with your profile, friends, payments, receipts, comments, passkeys, sign-ins and security log.',
        )}
      </p>
      <ActionButton action={download}>{t('Download my data')}</ActionButton>
    </section>
  );
}

function explainRefusal(error: unknown): ReactNode {
  if (hasCode(error, 'last_organiser'))
    return rich(
      'Nothing was deleted, because the site would be left without an organiser. First <link>make someone else one</link>.',
      { link: (text) => <Link href="/app/admin/members">{text}</Link> },
    );
  if (!hasCode(error, 'last_owner')) return undefined;
  return rich(
    'Nothing was deleted, because you are the last owner of one of <link>your shared accounts</link>. First make someone else its owner, or close it.',
    { link: (text) => <Link href="/app/shared">{text}</Link> },
  );
}

function DeletionForm(): ReactNode {
  const { me, site } = useSession();
  const [typed, setTyped] = useState('');
  const held = useRef<PasskeyList>(undefined);
  const deletion = useAction({
    async send() {
      held.current = await tessera.listPasskeys();
      await waitForReads();
      await withReauthentication(() => tessera.deleteAccount());
    },
    // Being signed out proves nothing, since a sign-in can end in many ways.
    async tookEffect() {
      const credentialIDs = held.current?.passkeys.map(({ credentialID }) => credentialID);
      if (!credentialIDs || (await tessera.getSite()).signedIn) return false;
      return !(await hasAnyPasskey(me.username, credentialIDs));
    },
    refresh: () =>
      reloadSignedOut(
        'account_deleted',
        '/',
        held.current && signalAccepted({ ...held.current, passkeys: [] }),
      ),
    explain: explainRefusal,
  });
  const { balance = 0 } = me;
  const amount = <Amount of={Math.abs(balance)} />;
  const isMeant = typed.trim().replace(/^@/, '').toLowerCase() === me.username.toLowerCase();
  return (
    <Form
      action={deletion}
      submit={t('Delete my account')}
      look="danger"
      onSubmit={() =>
        isMeant ? deletion.run() : deletion.refuse(t('That is not your username, so nothing was deleted.'))
      }
    >
      <strong>{t('This cannot be undone.')}</strong>
      <ul className="points">
        <li>{t('Your passkeys, names, contact details, friendships, likes and comments are removed.')}</li>
        <li>
          {balance < 0
            ? rich(
                'Your debt of {amount} is written off, which organisers can see, and pending requests are cancelled.',
                { amount },
              )
            : rich('Your balance of {amount} is given up, and pending requests are cancelled.', { amount })}
        </li>
        <li>
          {t(
            'Past payments and their notes stay, with "Deleted user" in your place. Receipts of signed ones keep your username.',
          )}
        </li>
        {site.study && (
          <li>
            {rich(
              'You withdraw from <link>the study</link>, which erases what it has recorded of you, and any completion code.',
              { link: (text) => <Link href="/app/study">{text}</Link> },
            )}
          </li>
        )}
        <li>
          {rich('Nobody can have {username} again, not even you.', {
            username: <Username person={{ username: me.username }} />,
          })}
        </li>
      </ul>
      <Field
        label={t('Type your username to confirm')}
        autoComplete="off"
        required
        {...USERNAME_INPUT}
        value={typed}
        onChange={(event) => setTyped(event.target.value)}
      />
    </Form>
  );
}
