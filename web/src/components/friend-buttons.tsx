import { useMutation } from '@tanstack/react-query';
import type { ReactNode } from 'react';
import type { Relationship, RelationshipWish } from '../../../src/client/index.ts';
import { refreshEverything, tessera } from '../lib/api.ts';
import { Button } from './button.tsx';
import { Problem } from './problem.tsx';
import { WaryButton } from './wary-button.tsx';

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

export const BLOCK_QUESTION =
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
          <WaryButton
            key={label}
            look={wish === 'friend' ? undefined : 'quiet'}
            disabled={change.isPending}
            onClick={() => {
              if (relationship !== 'friend' || confirm('Remove this friend?')) change.mutate(wish);
            }}
          >
            {label}
          </WaryButton>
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
