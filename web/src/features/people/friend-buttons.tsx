import type { ReactNode } from 'react';
import type { Person, Relationship, RelationshipWish } from '../../../../src/client/index.ts';
import { tessera } from '../../api/client.ts';
import { Outcome } from '../../parts/action-controls.tsx';
import { Username } from '../../parts/person.tsx';
import { useAction } from '../../parts/use-action.ts';
import { Button } from '../../ui/controls/button.tsx';
import { ConfirmButton } from '../../ui/controls/confirm-button.tsx';

const CHOICES: Partial<Record<Relationship, [label: string, wish: RelationshipWish][]>> = {
  none: [['Add friend', 'friend']],
  youRequested: [['Withdraw friend request', 'none']],
  theyRequested: [
    ['Accept friend', 'friend'],
    ['Decline', 'none'],
  ],
  blocked: [['Unblock', 'none']],
};

export const blockQuestion = (person: Person) => ({
  question: (
    <>
      Block <Username person={person} />?
    </>
  ),
  consequence:
    'Your friendship and pending requests end, and neither of you can find or pay the other. They are not told.',
});

interface FriendButtonsProps {
  person: Person;
  relationship: Relationship;
  mayBlock?: boolean;
}

export function FriendButtons({ person, relationship, mayBlock }: FriendButtonsProps): ReactNode {
  const change = useAction({
    send: (wish: RelationshipWish) => tessera.setRelationship(person.id, wish),
    tookEffect: async () => (await tessera.getProfile(person.id)).relationship !== relationship,
  });
  return (
    <>
      <Outcome of={change} />
      <div className="actions">
        {CHOICES[relationship]?.map(([label, wish]) => (
          <Button
            isGuarded
            key={label}
            look={wish === 'friend' ? undefined : 'quiet'}
            disabled={change.isBusy}
            onClick={() => change.run(wish)}
          >
            {label}
          </Button>
        ))}
        {relationship === 'friend' && (
          <ConfirmButton
            look="quiet"
            question={
              <>
                Remove <Username person={person} /> from your friends?
              </>
            }
            disabled={change.isBusy}
            onConfirm={() => change.run('none')}
          >
            Remove friend
          </ConfirmButton>
        )}
        {mayBlock && relationship !== 'blocked' && (
          <ConfirmButton
            look="quiet"
            {...blockQuestion(person)}
            disabled={change.isBusy}
            onConfirm={() => change.run('blocked')}
          >
            Block
          </ConfirmButton>
        )}
      </div>
    </>
  );
}
