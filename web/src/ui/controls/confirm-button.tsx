import { type ComponentProps, type ReactNode, useEffect, useId, useRef, useState } from 'react';
import { t } from '../../lib/language/messages.ts';
import { Button } from './button.tsx';

interface Question {
  /** Names what will be acted on, since the dialog hides the page. */
  question: ReactNode;
  consequence?: ReactNode;
  /** For the button that closes the dialog, where "Cancel" would sound like the action itself. */
  dismissLabel?: string;
  onConfirm(): void;
  /** The button's label, which the dialog repeats on its own confirming button. */
  children: ReactNode;
}

/** A button that asks for confirmation in a dialog, for actions that cannot be undone. */
export function ConfirmButton(
  props: Question & Pick<ComponentProps<typeof Button>, 'look' | 'disabled'>,
): ReactNode {
  const [isAsking, setIsAsking] = useState(false);
  return (
    <>
      <Button
        look={props.look}
        disabled={props.disabled}
        aria-haspopup="dialog"
        onClick={() => setIsAsking(true)}
      >
        {props.children}
      </Button>
      {isAsking && <Dialog {...props} onClose={() => setIsAsking(false)} />}
    </>
  );
}

function Dialog({
  question,
  consequence,
  dismissLabel = t('Cancel'),
  onConfirm,
  onClose,
  children,
}: Question & { onClose(): void }): ReactNode {
  const id = useId();
  const dialog = useRef<HTMLDialogElement>(null);
  useEffect(() => {
    dialog.current?.showModal();
    // The focus goes to Cancel, which would scroll the question out of a dialog that is taller than the screen.
    dialog.current?.scrollTo(0, 0);
  }, []);
  return (
    <dialog ref={dialog} className="card" aria-labelledby={id} onClose={onClose}>
      <div className="stack">
        <h2 id={id}>{question}</h2>
        {consequence && <p>{consequence}</p>}
        <div className="actions">
          <Button look="quiet" onClick={() => dialog.current?.close()}>
            {dismissLabel}
          </Button>
          <Button
            isGuarded
            look="danger"
            onClick={() => {
              dialog.current?.close();
              onConfirm();
            }}
          >
            {children}
          </Button>
        </div>
      </div>
    </dialog>
  );
}
