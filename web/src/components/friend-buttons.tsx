import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { Relationship, RelationshipWish } from '../../../src/client/index.ts';
import { refreshEverything, tessera } from '../lib/api.ts';
import { Button } from './button.tsx';
import { Problem } from './problem.tsx';

const CHOICES: Partial<Record<Relationship, [label: string, wish: RelationshipWish][]>> = {
  none: [['Add friend', 'friend']],
  youRequested: [['Withdraw friend request', 'none']],
  theyRequested: [
    ['Accept friend', 'friend'],
    ['Decline', 'none'],
  ],
  friend: [['Remove friend', 'none']],
  blocked: [['Unblock', 'none']],
};

const BLOCK_QUESTION =
  'Block this person? Your friendship and pending requests end, and neither of you can find or pay the other. They are not told.';

interface FriendButtonsProps {
  id: number;
  relationship: Relationship;
  mayBlock?: boolean;
}

export function FriendButtons({ id, relationship, mayBlock }: FriendButtonsProps): ReactNode {
  const change = useMutation({
    mutationFn: (wish: RelationshipWish) => tessera.setRelationship(id, wish),
    onSuccess: refreshEverything,
  });
  return (
    <>
      <div className="actions">
        {CHOICES[relationship]?.map(([label, wish]) => (
          <button
            key={label}
            type="button"
            className={wish === 'friend' ? 'button' : 'button quiet'}
            disabled={change.isPending}
            onClick={() => {
              if (relationship !== 'friend' || confirm('Remove this friend?')) change.mutate(wish);
            }}
          >
            {label}
          </button>
        ))}
        {mayBlock && relationship !== 'blocked' && (
          <Button
            look="quiet"
            disabled={change.isPending}
            onClick={() => confirm(BLOCK_QUESTION) && change.mutate('blocked')}
          >
            Block
          </Button>
        )}
      </div>
      <Problem message={change.error?.message} />
    </>
  );
}
