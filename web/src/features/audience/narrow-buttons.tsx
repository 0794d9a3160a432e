import type { ReactNode } from 'react';
import type { Audience } from '../../../../src/client/index.ts';
import { Outcome } from '../../parts/action-controls.tsx';
import type { Action } from '../../parts/use-action.ts';
import { ConfirmButton } from '../../ui/controls/confirm-button.tsx';
import { narrowerThan } from './audiences.ts';

interface NarrowButtonsProps {
  from: Audience;
  /** What the labels call the thing to narrow, as in "Make it private" or "Make all private". */
  subject: string;
  narrowing: Action<Audience>;
  /** Whether staff see, or may see, what is narrowed. */
  isDisclosed: boolean;
}

export function NarrowButtons({ from, subject, narrowing, isDisclosed }: NarrowButtonsProps): ReactNode {
  return (
    <>
      <Outcome of={narrowing} />
      <div className="actions small">
        {narrowerThan(from).map((audience) => {
          const label = `Make ${subject} ${audience === 'private' ? 'private' : 'friends-only'}`;
          return (
            <ConfirmButton
              key={audience}
              look="quiet"
              question={`${label}?`}
              consequence={`Nobody can undo this.${isDisclosed ? ' What staff can see stays visible to them.' : ''}`}
              disabled={narrowing.isBusy}
              onConfirm={() => narrowing.run(audience)}
            >
              {label}
            </ConfirmButton>
          );
        })}
      </div>
    </>
  );
}
