import { type ReactNode, useState } from 'react';
import { t } from '../../../lib/language/messages.ts';
import { Button } from '../../../ui/controls/button.tsx';
import { CopyButton } from '../../../ui/controls/copy-button.tsx';
import { StudyText } from './study-text.tsx';

interface EndingProps {
  completionCode: string;
  /** With the pseudonym in it already. */
  surveyURL?: string | null;
  debriefing?: string | null;
}

export function Ending({ completionCode, surveyURL, debriefing }: EndingProps): ReactNode {
  // A debriefing that is read first would colour the survey's answers.
  const [isSurveyDone, setIsSurveyDone] = useState(false);
  const isSurveyLeft = Boolean(surveyURL) && !isSurveyDone;
  return (
    <section className="stack study-card" aria-label={t('The end of the study')}>
      <h2>{isSurveyLeft ? t('Thank you. Only the survey is left') : t('Thank you. You have finished')}</h2>
      <p>{t('Your completion code:')}</p>
      <code className="completion-code" translate="no">
        {completionCode}
      </code>
      <div className="actions">
        <CopyButton text={completionCode} label={t('Copy the code')} />
        {surveyURL && (
          <a className="button primary" href={surveyURL} target="_blank" rel="noreferrer">
            {t('Open the survey')}
          </a>
        )}
      </div>
      {debriefing &&
        (isSurveyLeft ? (
          <Button look="quiet" onClick={() => setIsSurveyDone(true)}>
            {t('I have finished the survey')}
          </Button>
        ) : (
          <Debriefing>{debriefing}</Debriefing>
        ))}
    </section>
  );
}

export function Debriefing({ children }: { children: string }): ReactNode {
  return (
    <>
      <h2>{t('About this study')}</h2>
      <StudyText>{children}</StudyText>
    </>
  );
}
