// The ways to put a `useAction` on a page. Each shows the action's outcome just above its button.
import type { ComponentProps, ReactNode } from 'react';
import { t } from '../lib/language/messages.ts';
import { Button } from '../ui/controls/button.tsx';
import { ConfirmButton } from '../ui/controls/confirm-button.tsx';
import { Message } from '../ui/display/message.tsx';
import type { Action } from './use-action.ts';

type Look = ComponentProps<typeof Button>['look'];

/** For an action with several buttons. Put it just before them. */
export function Outcome({ of: { notice } }: { of: Pick<Action, 'notice'> }): ReactNode {
  return <Message tone={notice?.tone}>{notice?.text}</Message>;
}

interface ActionButtonProps {
  action: Action;
  look?: Look;
  /** With a question, the button asks for confirmation first. */
  question?: ReactNode;
  consequence?: ReactNode;
  children: ReactNode;
}

export function ActionButton({ action, question, consequence, ...button }: ActionButtonProps): ReactNode {
  const run = (): void => action.run();
  return (
    <>
      <Outcome of={action} />
      {question ? (
        <ConfirmButton {...{ question, consequence }} disabled={action.isBusy} onConfirm={run} {...button} />
      ) : (
        <Button isGuarded disabled={action.isBusy} onClick={run} {...button} />
      )}
    </>
  );
}

interface FormProps {
  action: Pick<Action, 'notice' | 'isBusy' | 'clear'>;
  /** The label of the button that submits it. */
  submit: ReactNode;
  look?: Look;
  /** For a form that is not in a card of its own. */
  isPlain?: boolean;
  onSubmit(): void;
  /** Adds a Cancel button. */
  onCancel?(): void;
  cancelLabel?: string;
  children: ReactNode;
}

/** Editing any field clears the outcome, which was about what the form held before. */
export function Form(props: FormProps): ReactNode {
  const {
    action,
    submit,
    look = 'primary',
    isPlain,
    onSubmit,
    onCancel,
    cancelLabel = t('Cancel'),
    children,
  } = props;
  return (
    <form
      className={isPlain ? 'stack' : 'card stack'}
      onChange={action.clear}
      onSubmit={(event) => {
        event.preventDefault();
        onSubmit();
      }}
    >
      {children}
      <Outcome of={action} />
      <div className="actions">
        <Button type="submit" look={look} disabled={action.isBusy}>
          {submit}
        </Button>
        {onCancel && (
          <Button look="quiet" onClick={onCancel}>
            {cancelLabel}
          </Button>
        )}
      </div>
    </form>
  );
}
