import type { Person } from '../../../../src/client/index.ts';
import { tessera } from '../../api/client.ts';
import { withoutRepeats } from '../../api/paging.ts';
import { otherPartyOf } from '../transactions/parties.ts';

const MAX_CONTACTS = 8;

/**
 * The viewer's recent contacts who can still be paid, the latest first, filled up with friends. People whom the viewer
 * chose to deal with come before those who only sent a payment, which an impostor with a similar name could do.
 */
export async function readContacts(viewerId: number): Promise<Person[]> {
  const [{ data }, { friends }] = await Promise.all([
    tessera.readFeed({ feed: 'user', limit: 100 }),
    tessera.listFriends(viewerId, { order: 'name', limit: MAX_CONTACTS }),
  ]);
  // A block closes the reactions to a payment between its two people, whichever of them made it.
  const unblocked = data.filter(({ reactionsClosed }) => !reactionsClosed);
  const chosen = unblocked.filter(
    ({ action, actor, by, byMember }) => action === 'request' || (actor.id === viewerId && (!by || byMember)),
  );
  const others = [...chosen, ...unblocked].flatMap(
    (transaction) => otherPartyOf(transaction, viewerId) ?? [],
  );
  return withoutRepeats([...others, ...friends])
    .filter(({ deleted }) => !deleted)
    .slice(0, MAX_CONTACTS);
}
