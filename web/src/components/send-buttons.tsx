import type { ReactNode } from 'react';
import { Button } from './button.tsx';

interface SendButtonsProps {
  label: string;
  isBusy: boolean;
  isInDoubt: boolean;
  onDiscard(): void;
}

/** The end of a form that goes through `useSendOnce`. */
export function SendButtons({ label, isBusy, isInDoubt, onDiscard }: SendButtonsProps): ReactNode {
  return (
    <>
      <Button type="submit" look="primary" disabled={isBusy}>
        {isInDoubt ? 'Try again' : label}
      </Button>
      {isInDoubt && (
        <Button look="quiet" onClick={onDiscard}>
          Leave it and start a new one
        </Button>
      )}
    </>
  );
}
