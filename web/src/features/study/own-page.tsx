// A participant's own page: their progress, the consent that they gave, what is recorded of them, and withdrawing.
import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useRef, useState } from 'react';
import { Link, Redirect } from 'wouter';
import type { Participation } from '../../../../src/client/index.ts';
import { ownTessera, queryClient, sessionQuery } from '../../api/client.ts';
import { signInAddress, waitForReads } from '../../api/end-session.ts';
import { hasCode } from '../../api/errors.ts';
import { formatDateTime } from '../../lib/dates.ts';
import { t } from '../../lib/language/messages.ts';
import { rich } from '../../lib/language/rich.ts';
import { ActionButton, Outcome } from '../../parts/action-controls.tsx';
import { Loaded } from '../../parts/loaded.tsx';
import { type Action, useAction } from '../../parts/use-action.ts';
import { UserText } from '../../ui/display/user-text.tsx';
import { type EitherProps, Frame, useSite } from './frame.tsx';
import { forgetJoined } from './joining/arrival.ts';
import { Progress } from './progress.tsx';
import { participationQuery, study } from './queries.ts';
import { storedOutbox } from './recording/stored-outbox.ts';
import { Records } from './records.tsx';
import { Debriefing } from './views/ending.tsx';
import { StudyText } from './views/study-text.tsx';

export default function OwnStudyPage(props: EitherProps): ReactNode {
  const { study: known, signedIn, userVerification } = useSite(props);
  const [farewell, setFarewell] = useState<{ pseudonym?: string; debriefing?: string }>();
  const pseudonym = useRef<string>(undefined);
  const withdrawal = useAction({
    async send() {
      pseudonym.current = known?.participant;
      await waitForReads();
      return study.withdraw();
    },
    async tookEffect() {
      const isUnknown = await study.getParticipation().then(
        () => false,
        (error) => {
          if (hasCode(error, 'not_participant')) return true;
          throw error;
        },
      );
      // Someone whose sign-in has ended is unknown to the study too.
      return isUnknown && (await ownTessera.getSite()).signedIn === signedIn;
    },
    refresh(answer) {
      storedOutbox.set(undefined);
      forgetJoined();
      setFarewell({ pseudonym: pseudonym.current, debriefing: answer?.debriefing });
      return queryClient.invalidateQueries(sessionQuery);
    },
    success: () => t('All that the study had recorded of you is erased.'),
  });

  if (farewell) {
    return (
      <Frame key="withdrawn" title={t('You have withdrawn')}>
        <Outcome of={withdrawal} />
        <p>
          {rich(
            'Your pseudonym was {pseudonym}. Note it now if you want the researchers to erase you from files or survey answers that they already have.',
            { pseudonym: <code translate="no">{farewell.pseudonym}</code> },
          )}
        </p>
        {farewell.debriefing && (
          <section className="card stack study-card">
            <Debriefing>{farewell.debriefing}</Debriefing>
          </section>
        )}
        {signedIn && (
          <p>
            {rich(
              'Your account stays, and you can go on using it. To delete it too, open <link>Your data</link>.',
              { link: (text) => <Link href="/app/account/data">{text}</Link> },
            )}
          </p>
        )}
      </Frame>
    );
  }
  if (!known) return <NoParticipant isSignedIn={signedIn} />;
  if (known.hasAccount && !signedIn) return <Redirect replace to={signInAddress()} />;
  const mayLosePasskey =
    userVerification === 'required' && (known.settings.userVerification ?? 'required') !== 'required';
  return (
    <Frame title={t('Your part in the study')}>
      <Details participant={known.participant} />
      <Withdrawing action={withdrawal} hasAccount={known.hasAccount} mayLosePasskey={mayLosePasskey} />
    </Frame>
  );
}

function NoParticipant({ isSignedIn }: { isSignedIn: boolean }): ReactNode {
  return (
    <Frame title={t('Not in a study')}>
      {isSignedIn ? (
        <p className="lead">{t('Your account takes part in no study, so none records what you do.')}</p>
      ) : (
        <p className="lead">
          {rich(
            'This browser takes part in no study. If you joined one on another device, <link>sign in</link>, or open this page there.',
            { link: (text) => <Link href={signInAddress()}>{text}</Link> },
          )}
        </p>
      )}
    </Frame>
  );
}

function Details({ participant }: { participant: string }): ReactNode {
  return (
    <>
      <Loaded query={useQuery(participationQuery(participant))}>
        {(mine) => (
          <>
            {mine.hasAccount ? (
              <div className="card">
                <Progress of={mine} />
              </div>
            ) : (
              <Link className="button primary" href="/signup">
                {t('Go on to create your account')}
              </Link>
            )}
            <GivenConsent of={mine} />
          </>
        )}
      </Loaded>
      <Records participant={participant} />
    </>
  );
}

function GivenConsent({ of: { studyName, consent } }: { of: Participation }): ReactNode {
  return (
    <section className="card stack study-card">
      <h2>{t('Your consent')}</h2>
      <small>
        {rich('You agreed to take part in “{study}” on {date}, with these words.', {
          study: <UserText>{studyName}</UserText>,
          date: formatDateTime(consent.date),
        })}
      </small>
      <StudyText>{consent.text}</StudyText>
    </section>
  );
}

interface WithdrawingProps {
  action: Action;
  hasAccount: boolean;
  /** Their arm accepts passkeys that the site does not. */
  mayLosePasskey: boolean;
}

function Withdrawing({ action, hasAccount, mayLosePasskey }: WithdrawingProps): ReactNode {
  return (
    <section className="card stack study-card">
      <h2>{t('Withdraw', { context: 'from a study' })}</h2>
      <p>{t('You can withdraw at any time, and need give no reason.')}</p>
      <ul className="points">
        <li>
          {t(
            'The study erases all that it has recorded of you, and records nothing more. It keeps only a count of withdrawals.',
          )}
        </li>
        <li>
          {t(
            "Files that the researchers have already downloaded, the site's backups and answers to a survey are not changed. To have those erased, give the researchers your pseudonym.",
          )}
        </li>
        {hasAccount ? (
          <>
            <li>{t('Your tasks and any completion code are gone.')}</li>
            <li>{t('Your account stays, with its passkeys, payments and security log.')}</li>
            {mayLosePasskey && (
              <li>
                {rich(
                  'A passkey that you made without a PIN, fingerprint or face will stop working. If you have one, save your <link>recovery codes</link> first.',
                  { link: (text) => <Link href="/app/account/recovery">{text}</Link> },
                )}
              </li>
            )}
          </>
        ) : (
          <li>{t('You can no longer create an account as a participant.')}</li>
        )}
      </ul>
      <ActionButton
        action={action}
        look="danger"
        question={t('Withdraw from this study?')}
        consequence={t('All that it has recorded of you is erased. This cannot be undone.')}
      >
        {t('Withdraw', { context: 'from a study' })}
      </ActionButton>
    </section>
  );
}
