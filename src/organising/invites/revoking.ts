import type { Actor } from '../../actors/actor.ts';
import { ApiError } from '../../api/errors.ts';
import { chunksOf } from '../../base/lists.ts';
import { nowSeconds } from '../../base/time.ts';
import type { Database } from '../../database/database.ts';
import { changeAsStaff, type StaffChange } from '../staff-change.ts';
import { storedHashOf } from './codes.ts';
import {
  deleteRows,
  isOpen,
  readInChunks,
  selectInvites,
  selectOpenInvites,
  VALUES_PER_STATEMENT,
} from './records.ts';

const ORGANISING = { permission: 'organise' } as const;

/** One that is no longer open stays as it is. Whoever has joined keeps their account. */
export function revokeInvite(database: Database, actor: Actor, id: number): Promise<void> {
  return changeAsStaff(database, actor, ORGANISING, async (change) => {
    const row = await selectInvites(change.transaction.queries)
      .where('invitations.id', '=', id)
      .executeTakeFirst();
    if (!row) throw new ApiError(404, 'invite_not_found', `There is no invite with the id ${id}.`);
    if (isOpen(row)) await revoke(change, [id]);
  });
}

/** Gives how many of them were open. */
export function revokeInvites(database: Database, actor: Actor, ids: readonly number[]): Promise<number> {
  return changeAsStaff(database, actor, ORGANISING, async (change) => {
    const open = await readInChunks(new Set(ids), (some) =>
      selectOpenInvites(change.transaction.queries).where('invitations.id', 'in', some).execute(),
    );
    if (open.length > 0)
      await revoke(
        change,
        open.map(({ id }) => id),
      );
    return open.length;
  });
}

/** Gives whether there was such an invite. */
export function revokeCode(database: Database, actor: Actor, code: string): Promise<boolean> {
  return changeAsStaff(database, actor, ORGANISING, async (change) => {
    const invites = change.transaction.queries.selectFrom('invites').select('id');
    const found = await invites.where('code_hash', '=', storedHashOf(code)).executeTakeFirst();
    if (found) await revoke(change, [found.id]);
    return found !== undefined;
  });
}

async function revoke({ transaction: { queries }, log }: StaffChange, ids: readonly number[]): Promise<void> {
  await deleteRows(queries, 'invites', ids);
  for (const some of chunksOf(ids, VALUES_PER_STATEMENT))
    await queries
      .updateTable('invitations')
      .set({ revoked_at: nowSeconds() })
      .where('id', 'in', some)
      .execute();
  log({ action: 'invite_revoked', ...(ids.length === 1 ? { inviteID: ids[0] } : { count: ids.length }) });
}
