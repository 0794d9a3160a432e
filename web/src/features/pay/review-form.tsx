import { type ReactNode, useState } from 'react';
import { flushSync } from 'react-dom';
import { t } from '../../lib/language/messages.ts';
import { Form } from '../../parts/action-controls.tsx';
import type { Action } from '../../parts/use-action.ts';

interface ReviewFormProps {
  /** A retry can be refused at the form's own address, so the form shows this action's outcome too. */
  action: Pick<Action, 'notice' | 'clear'>;
  /** The amount's field shows its own mistakes. */
  hasAmount: boolean;
  /** What else is wrong with the form as it is now. It goes from the page as soon as it is no longer so. */
  mistake: ReactNode;
  /** Mistakes are shown from a press of Review until this changes. */
  draft: object;
  onReview(): void;
  children(showsErrors: boolean): ReactNode;
}

/** A form that sends nothing: it leads to a confirmation. */
export function ReviewForm({
  action,
  hasAmount,
  mistake,
  draft,
  onReview,
  children,
}: ReviewFormProps): ReactNode {
  const content = JSON.stringify(draft);
  const [refusedContent, setRefusedContent] = useState<string>();
  const showsErrors = content === refusedContent;
  const notice =
    showsErrors && hasAmount && mistake ? ({ tone: 'problem', text: mistake } as const) : action.notice;

  function clear(): void {
    setRefusedContent(undefined);
    action.clear();
  }

  function submit(): void {
    // Taking the old message off the page first makes a repeated one come into view and be announced again.
    flushSync(clear);
    if (hasAmount && !mistake) onReview();
    else setRefusedContent(content);
  }

  return (
    <Form
      action={{ notice, clear, isBusy: false }}
      submit={t('Review', { context: 'verb' })}
      onSubmit={submit}
    >
      {children(showsErrors)}
    </Form>
  );
}
