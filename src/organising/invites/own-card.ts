// The invite with which one person joined, for their export and their deletion.
import type { Queries } from '../../database/dialect.ts';
import { NO_CARD } from './records.ts';

export async function findOwnInvite(queries: Queries, userId: number) {
  const invite = await queries
    .selectFrom('profiles')
    .innerJoin('invitations', 'id', 'invite_id')
    .select([
      'id',
      'group_name as group',
      'invitations.first_name as firstName',
      'invitations.last_name as lastName',
    ])
    .select(['username', 'listed_username as listedUsername'])
    .where('user_id', '=', userId)
    .executeTakeFirst();
  return invite ?? null;
}

/** It stays as a used card of its roster, which names nobody. */
export async function eraseOwnCard(queries: Queries, userId: number): Promise<void> {
  const invite = await findOwnInvite(queries, userId);
  const { list_id: _kept, ...names } = NO_CARD;
  if (invite) await queries.updateTable('invitations').set(names).where('id', '=', invite.id).execute();
}
