import type { ReactNode } from 'react';
import type { StandingOrder } from '../../../../src/client/index.ts';
import { t } from '../../lib/language/messages.ts';
import { Outcome } from '../../parts/action-controls.tsx';
import { Button } from '../../ui/controls/button.tsx';
import type { Terms } from './order.ts';
import type { Sending } from './use-send-once.ts';

interface SendButtonsProps<Body extends Terms> {
  sending: Sending<Body, StandingOrder>;
  isReady?: boolean;
  retryLabel?: string;
  onSend(): void;
  /** The label of the button that sends. */
  children: ReactNode;
}

/** The end of a confirmation: send, or else retry or give up while the outcome is unknown. */
export function SendButtons<Body extends Terms>(props: SendButtonsProps<Body>): ReactNode {
  const { sending, isReady = true, retryLabel = t('Try again'), onSend, children } = props;
  const { action, isInDoubt, leave } = sending;
  const label = isInDoubt ? retryLabel : children;
  return (
    <>
      <Outcome of={action} />
      <div className="actions">
        <Button isGuarded look="primary" disabled={action.isBusy || !isReady} onClick={onSend}>
          {action.isBusy ? t('Sending…') : label}
        </Button>
        {isInDoubt && (
          <Button isGuarded look="quiet" onClick={leave}>
            {t('Leave it and start a new one')}
          </Button>
        )}
      </div>
    </>
  );
}
