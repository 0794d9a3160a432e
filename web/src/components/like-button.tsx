import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { Transaction } from '../../../src/client/index.ts';
import { refreshLive, tessera } from '../lib/api.ts';
import { Icon } from './icon.tsx';

export function LikeButton({
  transaction: { id, liked, likesCount },
}: {
  transaction: Transaction;
}): ReactNode {
  const change = useMutation({
    mutationFn: (wanted: boolean) => (wanted ? tessera.like(id) : tessera.unlike(id)),
    onSettled: refreshLive,
  });
  const isLiked = change.isPending ? change.variables : liked;
  const count = likesCount + Number(isLiked) - Number(liked);
  return (
    <>
      <button
        type="button"
        className="reaction"
        aria-pressed={isLiked}
        onClick={() => change.isPending || change.mutate(!liked)}
      >
        <Icon name="heart" />
        <span className="visually-hidden">Like </span>
        {count > 0 && count}
      </button>
      {change.error && (
        <span className="reaction-problem" role="alert">
          {change.error.message}
        </span>
      )}
    </>
  );
}
