import type { ReactNode } from 'react';
import { Button } from '../../ui/controls/button.tsx';

interface SendButtonsProps {
  label: ReactNode;
  isBusy: boolean;
  isInDoubt: boolean;
  /** Without this handler, the button submits the form that it is in. */
  onSend?(): void;
  onDiscard(): void;
}

/** The buttons of a form that uses `useSendOnce`: send, or else retry or give up while the outcome is unknown. */
export function SendButtons({ label, isBusy, isInDoubt, onSend, onDiscard }: SendButtonsProps): ReactNode {
  const text = isInDoubt ? 'Try again' : label;
  return (
    <>
      {onSend ? (
        <Button isGuarded look="primary" disabled={isBusy} onClick={onSend}>
          {text}
        </Button>
      ) : (
        <Button type="submit" look="primary" disabled={isBusy}>
          {text}
        </Button>
      )}
      {isInDoubt && (
        <Button look="quiet" onClick={onDiscard}>
          Leave it and start a new one
        </Button>
      )}
    </>
  );
}
