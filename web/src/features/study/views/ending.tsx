import type { ReactNode } from 'react';
import { CopyButton } from '../../../ui/controls/copy-button.tsx';
import { StudyText } from './study-text.tsx';

interface EndingProps {
  completionCode: string;
  /** With the pseudonym in it already. */
  surveyURL?: string | null;
  debriefing?: string | null;
}

export function Ending({ completionCode, surveyURL, debriefing }: EndingProps): ReactNode {
  return (
    <section className="stack study-card" aria-label="The end of the study">
      <h2>{surveyURL ? 'Thank you. Only the survey is left' : 'Thank you. You have finished'}</h2>
      <p>Your completion code:</p>
      <code className="completion-code" translate="no">
        {completionCode}
      </code>
      <div className="actions">
        <CopyButton text={completionCode} label="Copy the code" />
        {surveyURL && (
          <a className="button primary" href={surveyURL} target="_blank" rel="noreferrer">
            Open the survey
          </a>
        )}
      </div>
      {debriefing && <Debriefing>{debriefing}</Debriefing>}
    </section>
  );
}

export function Debriefing({ children }: { children: string }): ReactNode {
  return (
    <>
      <h2>About this study</h2>
      <StudyText>{children}</StudyText>
    </>
  );
}
