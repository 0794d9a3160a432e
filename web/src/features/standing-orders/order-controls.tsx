import type { ReactNode } from 'react';
import type { StandingOrderChange } from '../../../../src/client/index.ts';
import { t } from '../../lib/language/messages.ts';
import { Outcome } from '../../parts/action-controls.tsx';
import { useAction } from '../../parts/use-action.ts';
import { Button } from '../../ui/controls/button.tsx';
import { ConfirmButton } from '../../ui/controls/confirm-button.tsx';
import type { OrderState } from './status.tsx';

type Change = StandingOrderChange['action'];

const RESULTS: Record<Change, { statuses: OrderState['status'][]; text: string }> = {
  pause: {
    statuses: ['paused'],
    text: t('It is paused. What falls due meanwhile is left out, and not made up later.'),
  },
  // An order whose last run fell in the pause finishes when it is resumed.
  resume: { statuses: ['active', 'finished'], text: t('It is resumed.') },
  cancel: { statuses: ['cancelled'], text: t('The standing order is cancelled.') },
};

interface OrderControlsProps {
  order: OrderState;
  /** Says which order this is, since the dialog that asks before cancelling hides the page. */
  summary: ReactNode;
  change(action: Change): Promise<unknown>;
  read(): Promise<OrderState>;
}

/** Pause, resume and cancel. An order that has ended gets only the outcome of the last of them. */
export function OrderControls({ order: { status }, summary, change, read }: OrderControlsProps): ReactNode {
  const changing = useAction({
    send: change,
    tookEffect: async (action) => RESULTS[action].statuses.includes((await read()).status),
    success: (_order, action) => RESULTS[action].text,
  });
  const isPaused = status === 'paused';
  return (
    <>
      <Outcome of={changing} />
      {(isPaused || status === 'active') && (
        <div className="actions">
          <Button
            isGuarded
            disabled={changing.isBusy}
            onClick={() => changing.run(isPaused ? 'resume' : 'pause')}
          >
            {isPaused ? t('Resume', { context: 'verb' }) : t('Pause', { context: 'verb' })}
          </Button>
          <ConfirmButton
            look="quiet"
            question={t('Cancel this standing order?')}
            consequence={
              <>
                {summary}
                <br />
                {t('It cannot be resumed afterwards. What it has done so far stays.')}
              </>
            }
            dismissLabel={t('Keep it', { context: 'standing order' })}
            disabled={changing.isBusy}
            onConfirm={() => changing.run('cancel')}
          >
            {t('Cancel for good')}
          </ConfirmButton>
        </div>
      )}
    </>
  );
}
