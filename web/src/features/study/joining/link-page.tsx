// The page at a study's link. It finds out who has come, and what is next for them.
import { useQuery } from '@tanstack/react-query';
import { type ReactNode, useContext } from 'react';
import { Link, Redirect, useLocation } from 'wouter';
import type { Site, StudyConsent } from '../../../../../src/client/index.ts';
import { hasCode, isNotFound } from '../../../api/errors.ts';
import { SessionContext, useSession } from '../../../api/session.ts';
import { LoadingPage } from '../../../layout/page.tsx';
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
  closed: ['This study is closed', 'It takes no new participants.'],
  full: ['This study is full', 'It has all the participants that it needs.'],
  signup_closed: [
    'This study cannot be joined now',
    'This site takes no new accounts. Tell whoever sent you the link.',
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
  if (!consent) return <Frame title="Take part in a study">{error && <LoadFailure error={error} />}</Frame>;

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
      <Frame title="Is this you again?">
        <p className="lead">Someone has already agreed to take part in this browser.</p>
        <Link className="button primary" href={nextPageOf(site)} replace>
          That was me: go on
        </Link>
        <Button onClick={() => setArrival({ ...arrival, isSomeoneElse: true })}>I am someone else</Button>
      </Frame>
    );
  }
  return <ConsentPage {...{ code, consent, arrival, setArrival }} onRefused={refetch} />;
}

function UnknownStudy(): ReactNode {
  return (
    <Frame title="There is no such study">
      <p className="lead">The link may be cut short, or the study was deleted. Ask whoever sent it.</p>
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
      <p className="lead">{text} Nothing has been recorded of this visit.</p>
      {!isSignedIn && (
        <>
          <p>
            Already have an account? <Link href="/login">Sign in</Link>
          </p>
          {onReturn && (
            <Button look="quiet" onClick={onReturn}>
              I joined earlier, and have no account yet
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
    <Frame title={mayBeSame ? 'Is this you again?' : 'Sign out to take part'}>
      <section className="card stack">
        <p>
          You are signed in as <Username person={person} />
          {mayBeSame
            ? ', who takes part in this study.'
            : '. Taking part begins with a new account, so sign out first.'}
        </p>
        <ActionButton action={signOut} look={mayBeSame ? undefined : 'primary'}>
          {mayBeSame ? 'I am someone else: sign out' : 'Sign out and go on'}
        </ActionButton>
        <Link className={mayBeSame ? 'button primary' : 'button quiet'} href="/" replace>
          {mayBeSame ? 'That is me: go on' : 'Stay signed in'}
        </Link>
      </section>
    </Frame>
  );
}
