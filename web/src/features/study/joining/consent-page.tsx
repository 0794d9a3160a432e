import { type ReactNode, useState } from 'react';
import { useLocation } from 'wouter';
import { type StudyConsent, TesseraError } from '../../../../../src/client/index.ts';
import { reloadSession } from '../../../api/client.ts';
import { followsSignOut } from '../../../api/signed-out.ts';
import { EntryPage } from '../../../layout/page.tsx';
import { t } from '../../../lib/language/messages.ts';
import { useAction } from '../../../parts/use-action.ts';
import { Button } from '../../../ui/controls/button.tsx';
import { Message } from '../../../ui/display/message.tsx';
import { study } from '../queries.ts';
import { Consent } from '../views/consent.tsx';
import { type Arrival, noteJoined } from './arrival.ts';

interface ConsentPageProps {
  code: string;
  consent: StudyConsent;
  arrival: Arrival;
  setArrival(arrival: Arrival): void;
  /** Reads the study again, since its wording may have changed, or its last place been taken. */
  onRefused(): Promise<unknown>;
}

export function ConsentPage({ code, consent, arrival, setArrival, onRefused }: ConsentPageProps): ReactNode {
  const [, navigate] = useLocation();
  const [hasDeclined, setHasDeclined] = useState(false);
  const agreeing = useAction({
    async send() {
      const { externalID, joinKey = crypto.randomUUID() } = arrival;
      setArrival({ ...arrival, joinKey });
      const { consentVersion, joined: someoneElse } = consent;
      try {
        return await study.join({ code, consent: true, consentVersion, externalID, someoneElse, joinKey });
      } catch (error) {
        if (error instanceof TesseraError && error.status === 409) await onRefused();
        throw error;
      }
    },
    tookEffect: null,
    ifReplyLost: t('Press “I agree” again. You will not be counted twice.'),
    refresh(joined) {
      if (joined) noteJoined(joined.participant, arrival);
      const reloading = reloadSession();
      navigate(joined?.hasAccount ? '/login' : '/signup', { replace: true });
      return reloading;
    },
  });

  if (hasDeclined) {
    return (
      <EntryPage key="declined" title={t('You are not taking part')}>
        <p className="lead">{t('Thank you for your time. You can close this page.')}</p>
        <Button look="quiet" onClick={() => setHasDeclined(false)}>
          {t('Read it again')}
        </Button>
      </EntryPage>
    );
  }
  return (
    <EntryPage title={t('Take part in a study')}>
      <Message tone="success">{followsSignOut && !arrival.joinKey && t('You are signed out.')}</Message>
      <Consent
        name={consent.name}
        text={consent.consent}
        agreeing={agreeing}
        onDecline={() => setHasDeclined(true)}
      />
    </EntryPage>
  );
}
