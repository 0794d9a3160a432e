// The page at a study's link. It finds out who has come, and what is next for them.
import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useContext } from 'react';
import { Link, Redirect, useLocation } from 'wouter';
import type { Site, StudyConsent } from '../../../../../src/client/index.ts';
import { hasCode, isNotFound } from '../../../api/errors.ts';
import { SessionContext, useSession } from '../../../api/session.ts';
import { LoadingPage } from '../../../layout/page.tsx';
import { t } from '../../../lib/language/messages.ts';
import { rich } from '../../../lib/language/rich.ts';
import { ActionButton } from '../../../parts/action-controls.tsx';
import { LoadFailure } from '../../../parts/loaded.tsx';
import { Username } from '../../../parts/person.tsx';
import { Button } from '../../../ui/controls/button.tsx';
import { useSignOut } from '../../account/use-sign-out.ts';
import { type EitherProps, Frame, useSite } from '../frame.tsx';
import { consentQuery } from '../queries.ts';
import { type Arrival, addressForNextPerson, isSamePerson, useArrival } from './arrival.ts';
import { ConsentPage } from './consent-page.tsx';

const REFUSALS = {
  closed: [t('This study is closed'), t('It takes no new participants.')],
  full: [t('This study is full'), t('It has all the participants that it needs.')],
  signup_closed: [
    t('This study cannot be joined now'),
    t('This site takes no new accounts. Tell whoever sent you the link.'),
  ],
} as const;

const nextPageOf = ({ signedIn, study }: Site): string =>
  signedIn ? '/' : study?.hasAccount ? '/login' : '/signup';

export default function LinkPage(props: EitherProps): ReactNode {
  const site = useSite(props);
  const code = useLocation()[0].split('/')[3] ?? '';
  const [arrival, setArrival] = useArrival(site.signedIn);
  const { data: consent, error, refetch } = useQuery(consentQuery(code, site.study?.participant));

  if (isNotFound(error) || hasCode(error, 'invalid_field')) return <UnknownStudy />;
  if (!consent && !error) return <LoadingPage />;
  if (!consent)
    return <Frame title={t('Take part in a study')}>{error && <LoadFailure error={error} />}</Frame>;

  const isSame = consent.joined && site.study ? isSamePerson(arrival, site.study.participant) : false;
  if (isSame) return <Redirect replace to={nextPageOf(site)} />;
  const mayBeSame = isSame === undefined;
  // The server lets someone back in by their recruiting id, so only it can turn them away.
  if (!mayBeSame && consent.status !== 'open' && !arrival.isReturning)
    return (
      <Refusal
        status={consent.status}
        onReturn={arrival.externalID ? () => setArrival({ ...arrival, isReturning: true }) : undefined}
      />
    );
  if (site.signedIn) return <SignOutFirst arrival={arrival} mayBeSame={mayBeSame} />;
  if (mayBeSame) {
    return (
      <Frame title={t('Is this you again?')}>
        <p className="lead">{t('Someone has already agreed to take part in this browser.')}</p>
        <Link className="button primary" href={nextPageOf(site)} replace>
          {t('That was me: go on')}
        </Link>
        <Button onClick={() => setArrival({ ...arrival, isSomeoneElse: true })}>
          {t('I am someone else')}
        </Button>
      </Frame>
    );
  }
  return <ConsentPage {...{ code, consent, arrival, setArrival }} onRefused={refetch} />;
}

function UnknownStudy(): ReactNode {
  return (
    <Frame title={t('There is no such study')}>
      <p className="lead">{t('The link may be cut short, or the study was deleted. Ask whoever sent it.')}</p>
    </Frame>
  );
}

interface RefusalProps {
  status: Exclude<StudyConsent['status'], 'open'>;
  onReturn: (() => void) | undefined;
}

function Refusal({ status, onReturn }: RefusalProps): ReactNode {
  const [title, text] = REFUSALS[status];
  const isSignedIn = useContext(SessionContext) !== undefined;
  return (
    <Frame title={title}>
      <p className="lead">
        {text} {t('Nothing has been recorded of this visit.')}
      </p>
      {!isSignedIn && (
        <>
          <p>
            {rich('Already have an account? <link>Sign in</link>', {
              link: (text) => <Link href="/login">{text}</Link>,
            })}
          </p>
          {onReturn && (
            <Button look="quiet" onClick={onReturn}>
              {t('I joined earlier, and have no account yet')}
            </Button>
          )}
        </>
      )}
    </Frame>
  );
}

function SignOutFirst({ arrival, mayBeSame }: { arrival: Arrival; mayBeSame: boolean }): ReactNode {
  const { person } = useSession();
  const signOut = useSignOut(addressForNextPerson(arrival));
  return (
    <Frame title={mayBeSame ? t('Is this you again?') : t('Sign out to take part')}>
      <section className="card stack">
        <p>
          {mayBeSame
            ? rich('You are signed in as {person}, who takes part in this study.', {
                person: <Username person={person} />,
              })
            : rich(
                'You are signed in as {person}. Taking part begins with a new account, so sign out first.',
                { person: <Username person={person} /> },
              )}
        </p>
        <ActionButton action={signOut} look={mayBeSame ? undefined : 'primary'}>
          {mayBeSame ? t('I am someone else: sign out') : t('Sign out and go on')}
        </ActionButton>
        <Link className={mayBeSame ? 'button primary' : 'button quiet'} href="/" replace>
          {mayBeSame ? t('That is me: go on') : t('Stay signed in')}
        </Link>
      </section>
    </Frame>
  );
}
