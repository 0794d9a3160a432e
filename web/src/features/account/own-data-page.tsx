import { type ReactNode, useRef, useState } from 'react';
import { Link } from 'wouter';
import type { PasskeyList } from '../../../../src/client/index.ts';
import { tessera } from '../../api/client.ts';
import { reloadSignedOut, waitForReads } from '../../api/end-session.ts';
import { hasCode } from '../../api/errors.ts';
import { useSession } from '../../api/session.ts';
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
    <AccountSection title="Your data">
      <h2>Download it</h2>
      <Download />
      <h2>Delete your account</h2>
      <DeletionForm />
    </AccountSection>
  );
}

function Download(): ReactNode {
  const download = useDownload(() => tessera.downloadData());
  return (
    <section className="card stack">
      <p>
        One JSON file with your profile, friends, payments, receipts, comments, passkeys, sign-ins and
        security log.
      </p>
      <ActionButton action={download}>Download my data</ActionButton>
    </section>
  );
}

function explainRefusal(error: unknown): ReactNode {
  if (hasCode(error, 'last_organiser'))
    return (
      <>
        Nothing was deleted, because the site would be left without an organiser. First{' '}
        <Link href="/app/admin/members">make someone else one</Link>.
      </>
    );
  if (!hasCode(error, 'last_owner')) return undefined;
  return (
    <>
      Nothing was deleted, because you are the last owner of one of{' '}
      <Link href="/app/shared">your shared accounts</Link>. First make someone else its owner, or close it.
    </>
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
  const isMeant = typed.trim().replace(/^@/, '').toLowerCase() === me.username.toLowerCase();
  return (
    <Form
      action={deletion}
      submit="Delete my account"
      look="danger"
      onSubmit={() =>
        isMeant ? deletion.run() : deletion.refuse('That is not your username, so nothing was deleted.')
      }
    >
      <strong>This cannot be undone.</strong>
      <ul className="points">
        <li>Your passkeys, names, contact details, friendships, likes and comments are removed.</li>
        <li>
          Your {balance < 0 ? 'debt' : 'balance'} of <Amount of={Math.abs(balance)} /> is{' '}
          {balance < 0 ? 'written off, which organisers can see' : 'given up'}, and pending requests are
          cancelled.
        </li>
        <li>
          Past payments and their notes stay, with "Deleted user" in your place. Receipts of signed ones keep
          your username.
        </li>
        {site.study && (
          <li>
            You withdraw from <Link href="/app/study">the study</Link>, which erases what it has recorded of
            you, and any completion code.
          </li>
        )}
        <li>
          Nobody can have <Username person={{ username: me.username }} /> again, not even you.
        </li>
      </ul>
      <Field
        label="Type your username to confirm"
        autoComplete="off"
        required
        {...USERNAME_INPUT}
        value={typed}
        onChange={(event) => setTyped(event.target.value)}
      />
    </Form>
  );
}
