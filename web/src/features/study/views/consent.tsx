import type { ReactNode } from 'react';
import { t } from '../../../lib/language/messages.ts';
import { Outcome } from '../../../parts/action-controls.tsx';
import type { Action } from '../../../parts/use-action.ts';
import { Button } from '../../../ui/controls/button.tsx';
import { UserText } from '../../../ui/display/user-text.tsx';
import { StudyText } from './study-text.tsx';

interface ConsentProps {
  name: string;
  text: string;
  /** Without these two, as in the console's preview, the buttons are disabled. */
  agreeing?: Action;
  onDecline?(): void;
}

export function Consent({ name, text, agreeing, onDecline }: ConsentProps): ReactNode {
  const isDisabled = agreeing?.isBusy ?? true;
  return (
    <>
      <section className="stack study-card" aria-label={t('Consent')}>
        <h2>
          <UserText>{name}</UserText>
        </h2>
        <StudyText>{text}</StudyText>
        <small>
          {t(
            'The study records nothing unless you agree. If you do, you can see what it records, and withdraw at any time, which erases it.',
          )}
        </small>
      </section>
      {agreeing && <Outcome of={agreeing} />}
      <div className="actions">
        <Button look="primary" isGuarded disabled={isDisabled} onClick={() => agreeing?.run()}>
          {t('I agree')}
        </Button>
        <Button disabled={isDisabled} onClick={onDecline}>
          {t('I do not agree')}
        </Button>
      </div>
    </>
  );
}
