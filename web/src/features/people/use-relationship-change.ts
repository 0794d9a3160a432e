import type { Person, Relationship, RelationshipWish } from '../../../../src/client/index.ts';
import { tessera } from '../../api/client.ts';
import { hasCode } from '../../api/errors.ts';
import { t } from '../../lib/language/messages.ts';
import { type Action, useAction } from '../../parts/use-action.ts';

export interface RelationshipChange {
  wish: RelationshipWish;
  /** What the page showed. Adding and blocking mean the same whatever has happened since, so they have none. */
  expected?: Exclude<Relationship, 'me' | 'unknown'>;
}

export function useRelationshipChange({ id }: Person): Action<RelationshipChange> {
  return useAction({
    send: ({ wish, expected }: RelationshipChange) => tessera.setRelationship(id, wish, { expected }),
    tookEffect: (change) => isMade(id, change),
    explain(error, { expected }) {
      if (!hasCode(error, 'user_not_found')) return undefined;
      return expected === 'theyRequested'
        ? t('That friend request is gone.')
        : t('This person cannot be found.');
    },
  });
}

async function isMade(id: number, { wish, expected }: RelationshipChange): Promise<boolean> {
  // If the other has a block too, their profile cannot be read before or after, so only the list can tell.
  if (expected === 'blocked') {
    const { people } = await tessera.listBlocked({ lastUserID: id - 1, limit: 1 });
    return people[0]?.id !== id;
  }
  const relationship = await tessera.getProfile(id).then(
    (profile) => profile.relationship,
    (error) => (hasCode(error, 'user_not_found') ? 'none' : Promise.reject(error)),
  );
  return relationship === wish || (wish === 'friend' && !expected && relationship === 'youRequested');
}
