import type { ReactNode } from 'react';
import type { Transaction } from '../../../../src/client/index.ts';
import { tessera } from '../../api/client.ts';
import { useMay } from '../../api/permissions.ts';
import { t } from '../../lib/language/messages.ts';
import type { Action } from '../../parts/use-action.ts';
import { useAction } from '../../parts/use-action.ts';
import { Icon } from '../../ui/display/icon.tsx';

/** The caller shows the action's outcome, since there is no room for it beside the button. */
export function useLiking({ id }: Transaction): Action<boolean> {
  return useAction({
    send: (wanted: boolean) => (wanted ? tessera.like(id) : tessera.unlike(id)),
    tookEffect: async (wanted) => (await tessera.getTransaction(id)).liked === wanted,
  });
}

interface LikeButtonProps {
  transaction: Transaction;
  liking: Action<boolean>;
}

export function LikeButton({ transaction, liking }: LikeButtonProps): ReactNode {
  const { liked, likesCount, reactionsClosed } = transaction;
  if (!useMay('socialize')) return null;
  // A like from before can still be taken back.
  if (reactionsClosed && !liked) return null;
  const isLiked = liking.input ?? liked;
  const count = likesCount + Number(isLiked) - Number(liked);
  return (
    <button type="button" className="reaction" aria-pressed={isLiked} onClick={() => liking.run(!liked)}>
      <Icon name="heart" />
      <span className="visually-hidden">{t('Like', { context: 'verb' })} </span>
      {count > 0 && count}
    </button>
  );
}
