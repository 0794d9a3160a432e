// Reads the cards that may belong to the people of a roster.
import { byId } from '../../base/lists.ts';
import type { Queries } from '../../database/dialect.ts';
import { type InviteRow, isOpen, readInChunks, selectInvites } from '../invites/records.ts';
import type { Listed } from './listed.ts';

export interface EarlierCard extends InviteRow {
  /** Whoever has joined with it. */
  member: { id: number; username: string } | undefined;
}

export interface EarlierCards {
  /** The oldest first, but those that are of no more use come last. */
  cards: EarlierCard[];
  /** How many people each of their rosters has, by `list_id`. */
  listSizes: Map<number | null, number>;
}

export async function findEarlierCards(queries: Queries, people: readonly Listed[]): Promise<EarlierCards> {
  const nameHashes = new Map(people.map(({ nameHash }) => [nameHash.toString('hex'), nameHash])).values();
  const usernames = people.flatMap(({ listedUsername }) => listedUsername ?? []);
  const rows = byId([
    ...(await readInChunks(nameHashes, (some) =>
      selectInvites(queries).where('name_hash', 'in', some).execute(),
    )),
    ...(await readInChunks(usernames, (some) =>
      selectInvites(queries).where('listed_username', 'in', some).execute(),
    )),
  ]);
  const joined = await readInChunks(rows.keys(), (some) =>
    queries
      .selectFrom('profiles')
      .innerJoin('users', 'id', 'user_id')
      .select(['invite_id', 'id', 'username'])
      .where('invite_id', 'in', some)
      .execute(),
  );
  const members = new Map(joined.map(({ invite_id, ...member }) => [invite_id, member]));
  const cards = [...rows.values()].map((row) => ({ ...row, member: members.get(row.id) }));
  const isDead = (card: EarlierCard) => Number(!card.member && !isOpen(card));
  cards.sort((left, right) => isDead(left) - isDead(right) || left.id - right.id);

  const sizes = await readInChunks(new Set(cards.map(({ list_id }) => list_id)), (some) =>
    queries
      .selectFrom('invitations')
      .select(({ fn }) => ['list_id', fn.count<number>('name_hash').as('count')])
      .where('list_id', 'in', some)
      .groupBy('list_id')
      .execute(),
  );
  return { cards, listSizes: new Map(sizes.map(({ list_id, count }) => [list_id, count])) };
}
