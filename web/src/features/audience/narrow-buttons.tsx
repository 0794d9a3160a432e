import type { ReactNode } from 'react';
import type { Audience } from '../../../../src/client/index.ts';
import { t } from '../../lib/language/messages.ts';
import { Outcome } from '../../parts/action-controls.tsx';
import type { Action } from '../../parts/use-action.ts';
import { ConfirmButton } from '../../ui/controls/confirm-button.tsx';
import { narrowerThan } from './audiences.ts';

const TEXTS = {
  one: {
    private: { label: t('Make it private'), question: t('Make it private?') },
    friends: { label: t('Make it friends-only'), question: t('Make it friends-only?') },
  },
  all: {
    private: { label: t('Make all private'), question: t('Make all private?') },
    friends: { label: t('Make all friends-only'), question: t('Make all friends-only?') },
  },
};

interface NarrowButtonsProps {
  from: Audience;
  /** Whether one transaction is narrowed, or all of the viewer's. */
  subject: keyof typeof TEXTS;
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
          const { label, question } = TEXTS[subject][audience === 'private' ? 'private' : 'friends'];
          return (
            <ConfirmButton
              key={audience}
              look="quiet"
              question={question}
              consequence={
                isDisclosed
                  ? t('Nobody can undo this. What staff can see stays visible to them.')
                  : t('Nobody can undo this.')
              }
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
