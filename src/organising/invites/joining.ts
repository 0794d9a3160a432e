// What an invite does to the account that is made with it.

import type { StoreTransaction } from '../../accounts/store/store.ts';
import type { InviteHooks } from '../../accounts/users/admission.ts';
import { ApiError } from '../../api/errors.ts';
import type { DatabaseTransaction } from '../../database/transaction.ts';
import { lockAccounts } from '../../ledger/accounts.ts';
import { MINT } from '../../ledger/transfers.ts';
import { setGroups } from '../members/groups.ts';
import { rename } from '../members/names.ts';
import { hasOrganiser, isSetupCode } from '../members/setup.ts';
import type { OrganisingServices } from '../services.ts';
import { selectOpenInvites } from './records.ts';

const nativeOf = ({ native }: StoreTransaction) => native as DatabaseTransaction;

/** The set-up code is a pass while the site has no organiser, since nobody could make the first invite without a shell. */
export function inviteHooks({ database, setupCode }: OrganisingServices): InviteHooks {
  return {
    isPass: async (code) => isSetupCode(setupCode, code) && !(await hasOrganiser(database.queries)),
    isPassValid: async (transaction) => !(await hasOrganiser(nativeOf(transaction).queries)),
    // An open site has always ignored the command line's plain invites.
    async countsWhileOpen(id) {
      const invitations = database.queries.selectFrom('invitations').select(['by_id', 'group_name']);
      const invitation = await invitations.where('id', '=', id).executeTakeFirst();
      return invitation !== undefined && (invitation.by_id !== null || invitation.group_name !== null);
    },
    async isReserved(usernameKey) {
      const cards = selectOpenInvites(database.queries).where('username_key', '=', usernameKey);
      return (await cards.executeTakeFirst()) !== undefined;
    },
    // Staff lock the mint and then an invite, so the other order would deadlock.
    async beforeUse(transaction) {
      await lockAccounts(nativeOf(transaction).queries, [MINT]);
    },
    afterUse: (transaction, inviteId, userId) => join(nativeOf(transaction), inviteId, userId),
  };
}

async function join(transaction: DatabaseTransaction, inviteId: number, userId: number): Promise<void> {
  const { queries } = transaction;
  await queries.updateTable('profiles').set({ invite_id: inviteId }).where('user_id', '=', userId).execute();
  const invitation = await queries
    .selectFrom('invitations')
    .select(['first_name', 'last_name', 'group_name'])
    .where('id', '=', inviteId)
    .executeTakeFirst();
  if (!invitation) return;
  const { group_name, ...names } = invitation;
  if (names.first_name !== null) await rename(transaction, userId, names);
  if (group_name === null) return;
  await setGroups(transaction, userId, [group_name]).catch((error: unknown) => {
    // Whoever joins can do nothing about that limit, so they join without the group.
    if (!(error instanceof ApiError && error.code === 'too_many_groups')) throw error;
  });
}
