import { storeTransactionOn } from '../../accounts/store/sql-store.ts';
import { deleteUserWithin } from '../../accounts/users/deletion.ts';
import { type Actor, actingAs } from '../../actors/actor.ts';
import { cancelFlood } from '../../payments/transactions/cancelling.ts';
import { getPerson, unknownPerson } from '../../people/persons.ts';
import { findLinkedIds, prepareDeletion } from '../../shared-accounts/closing.ts';
import type { OrganisingServices } from '../services.ts';
import { changeAsStaff } from '../staff-change.ts';

/** It erases what deleting one's own account does. Being the last owner of a shared account does not stop it. */
export async function deleteMember(
  { database, accounts }: OrganisingServices,
  actor: Actor,
  userId: number,
): Promise<void> {
  await getPerson(database.queries, userId);
  await cancelFlood(database, actingAs(userId));
  const linkedIds = await findLinkedIds(database.queries, userId);
  await changeAsStaff(
    database,
    actor,
    { permission: 'organise', userIds: [userId, ...linkedIds] },
    async ({ transaction, log }) => {
      await prepareDeletion(accounts, transaction, userId, actor.accountId);
      if (!(await deleteUserWithin(accounts, storeTransactionOn(transaction), userId)))
        throw unknownPerson(userId);
      log({ action: 'member_deleted', userId });
    },
  );
}
