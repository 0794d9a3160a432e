import { rowsToRead } from '../../api/paging.ts';
import type { Queries } from '../../database/dialect.ts';
import { findParties } from '../../people/persons.ts';
import { type Issuer, linkTo, recallCode } from './codes.ts';
import { holderOf, type InviteRow, isOpen, readInChunks, selectInvites } from './records.ts';
import {
  INVITE_PAGE_SIZE,
  type Invite,
  type InvitePage,
  type InviteQuery,
  type InviteState,
  MAX_JOINED_SHOWN,
} from './schemas.ts';

/** The newest first. */
export async function listInvites(
  queries: Queries,
  issuer: Issuer,
  { kind, group, limit, lastInviteID }: InviteQuery,
): Promise<InvitePage> {
  let invites = selectInvites(queries)
    .where('invitations.id', '<', lastInviteID ?? Number.MAX_SAFE_INTEGER)
    .orderBy('invitations.id', 'desc')
    .limit(rowsToRead(limit, INVITE_PAGE_SIZE));
  if (kind) invites = invites.where('list_id', kind === 'card' ? 'is not' : 'is', null);
  if (group) invites = invites.where('group_name', '=', group);
  const rows = await invites.execute();
  return {
    invites: await describeInvites(queries, issuer, rows),
    pagination: { lastInviteID: rows.at(-1)?.id ?? null },
  };
}

export async function describeInvites(
  queries: Queries,
  { secret, origin }: Issuer,
  rows: readonly InviteRow[],
): Promise<Invite[]> {
  const { counts, shown } = await findJoined(
    queries,
    rows.map(({ id }) => id),
  );
  const people = await findParties(
    queries,
    shown.map(({ user_id }) => user_id),
  );
  return rows.map((row) => {
    const code = isOpen(row) ? recallCode(secret, row) : null;
    const joined = shown
      .filter(({ invite_id }) => invite_id === row.id)
      .flatMap(({ user_id }) => people.get(user_id) ?? []);
    return { ...toInvite(row, counts.get(row.id)), code, link: linkTo(origin, code), joined };
  });
}

export function toInvite(row: InviteRow, joinedCount = 0): Omit<Invite, 'code' | 'link'> {
  return {
    id: row.id,
    state: stateOf(row, joinedCount),
    uses: row.uses,
    usesLeft: isOpen(row) ? Number(row.uses_left) : 0,
    group: row.group_name,
    card: holderOf(row),
    dateCreated: row.created_at,
    dateExpires: row.expires_at,
    joined: [],
    joinedCount,
  };
}

function stateOf(row: InviteRow, joinedCount: number): InviteState {
  if (isOpen(row)) return 'open';
  if (row.uses_left === 0 || joinedCount >= row.uses) return 'used';
  return row.revoked_at === null ? 'expired' : 'revoked';
}

async function findJoined(queries: Queries, ids: readonly number[]) {
  const sizes = await readInChunks(ids, (some) =>
    queries
      .selectFrom('profiles')
      .select(({ fn }) => ['invite_id', fn.countAll<number>().as('count')])
      .where('invite_id', 'in', some)
      .groupBy('invite_id')
      .execute(),
  );
  const joined = queries
    .selectFrom('profiles')
    .select(['invite_id', 'user_id'])
    .orderBy('invite_id')
    .orderBy('user_id');
  const smallIds = sizes.filter(({ count }) => count <= MAX_JOINED_SHOWN).map(({ invite_id }) => invite_id);
  const shown = await readInChunks(smallIds, (some) => joined.where('invite_id', 'in', some).execute());
  for (const { invite_id } of sizes.filter(({ count }) => count > MAX_JOINED_SHOWN))
    shown.push(...(await joined.where('invite_id', '=', invite_id).limit(MAX_JOINED_SHOWN).execute()));
  return { counts: new Map(sizes.map(({ invite_id, count }) => [invite_id, count])), shown };
}
