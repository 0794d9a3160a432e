import type { ReactNode } from 'react';
import type { Person, Relationship } from '../../../../src/client/index.ts';
import { useMay } from '../../api/permissions.ts';
import { t } from '../../lib/language/messages.ts';
import { rich } from '../../lib/language/rich.ts';
import { Outcome } from '../../parts/action-controls.tsx';
import { Username } from '../../parts/person.tsx';
import { Button } from '../../ui/controls/button.tsx';
import { ConfirmButton } from '../../ui/controls/confirm-button.tsx';
import { type RelationshipChange, useRelationshipChange } from './use-relationship-change.ts';

const CHOICES: Partial<Record<Relationship, [label: string, change: RelationshipChange][]>> = {
  none: [[t('Add friend'), { wish: 'friend' }]],
  youRequested: [[t('Withdraw friend request'), { wish: 'none', expected: 'youRequested' }]],
  theyRequested: [
    [t('Accept friend'), { wish: 'friend', expected: 'theyRequested' }],
    [t('Decline'), { wish: 'none', expected: 'theyRequested' }],
  ],
  blocked: [[t('Unblock'), { wish: 'none', expected: 'blocked' }]],
};

export const blockQuestion = (person: Person) => ({
  question: rich('Block {username}?', { username: <Username person={person} /> }),
  consequence: t(
    'Your friendship and pending requests end, and neither of you can find or pay the other. They are not told.',
  ),
});

interface FriendButtonsProps {
  person: Person;
  relationship: Relationship;
  mayBlock?: boolean;
}

export function FriendButtons({ person, relationship, mayBlock }: FriendButtonsProps): ReactNode {
  const change = useRelationshipChange(person);
  if (!useMay('socialize')) return null;
  return (
    <>
      <Outcome of={change} />
      <div className="actions">
        {CHOICES[relationship]?.map(([label, choice]) => (
          <Button
            isGuarded
            key={label}
            look={choice.wish === 'friend' ? undefined : 'quiet'}
            disabled={change.isBusy}
            onClick={() => change.run(choice)}
          >
            {label}
          </Button>
        ))}
        {relationship === 'friend' && (
          <ConfirmButton
            look="quiet"
            question={rich('Remove {username} from your friends?', {
              username: <Username person={person} />,
            })}
            disabled={change.isBusy}
            onConfirm={() => change.run({ wish: 'none', expected: 'friend' })}
          >
            {t('Remove friend')}
          </ConfirmButton>
        )}
        {mayBlock && relationship !== 'blocked' && (
          <ConfirmButton
            look="quiet"
            {...blockQuestion(person)}
            disabled={change.isBusy}
            onConfirm={() => change.run({ wish: 'blocked' })}
          >
            {t('Block', { context: 'verb' })}
          </ConfirmButton>
        )}
      </div>
    </>
  );
}
