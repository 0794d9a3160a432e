// Changing a member's role, groups, name, credit or suspension. The console and the command line both come here.

import { SQL_STORE_TRAITS, storeTransactionOn } from '../../accounts/store/sql-store.ts';
import { setSuspended } from '../../accounts/users/suspension.ts';
import { type Actor, may } from '../../actors/actor.ts';
import { ApiError, invalidField } from '../../api/errors.ts';
import { MAX_NAME_CHARACTERS, readLine } from '../../api/text.ts';
import type { Database } from '../../database/database.ts';
import { toCredits } from '../../ledger/amounts.ts';
import { endWebhooks } from '../../outbound/webhooks/ending.ts';
import { readAmountFromZero } from '../../payments/commands/input.ts';
import { getPerson } from '../../people/persons.ts';
import { stopOrdersInvolving, stopOrdersOfOrganiser } from '../../schedules/stopping.ts';
import { isMember } from '../../shared-accounts/memberships.ts';
import { endTokens } from '../../tokens/ending.ts';
import { readGroupName } from '../group-names.ts';
import { changeAsStaff, type StaffChange } from '../staff-change.ts';
import { findGroupsOf, isSameGroup, setGroups } from './groups.ts';
import { getMember } from './list.ts';
import { rename } from './names.ts';
import { setRole, standDown } from './roles.ts';
import { type GroupChange, MAX_GROUPS_EACH, type Member, type MemberChanges } from './schemas.ts';

export interface ChangedMember {
  before: Member;
  member: Member;
  signInsEnded: number;
}

export function changeMember(
  database: Database,
  actor: Actor,
  id: number,
  changes: MemberChanges,
): Promise<ChangedMember> {
  const permission = Object.keys(changes).every((field) => field === 'suspended') ? 'moderate' : 'organise';
  return changeAsStaff(database, actor, { permission, userIds: [id] }, async (change) => {
    const { queries } = change.transaction;
    const before = await getMember(queries, actor, id);
    const { role, groups, creditLimit, suspended } = changes;
    if (before.role && !may(actor, 'organise'))
      throw new ApiError(403, 'not_allowed', 'Only organisers can suspend or restore staff.').withParams({
        reason: 'suspending_staff',
      });
    if (before.shared && !may(actor, 'organise') && (await isMember(queries, id, actor.accountId)))
      throw new ApiError(
        403,
        'not_allowed',
        'Other staff must suspend or restore a shared account of yours.',
      ).withParams({ reason: 'suspending_own_account' });
    if (before.shared && role && role !== 'member')
      throw invalidField('role', 'be member for a shared account', { reason: 'role_of_shared_account' });
    if (before.confederate && role && role !== 'member')
      throw invalidField('role', 'be member for a confederate', { reason: 'role_of_confederate' });
    if (suspended || (role && role !== 'organiser')) await standDown(change.transaction, id);

    if (role && role !== (before.role ?? 'member')) {
      await setRole(change, id, role);
      if (before.role === 'organiser') {
        await stopOrdersOfOrganiser(queries, id);
        await endTokens(change.transaction, id, 'role_lost');
      }
      await change.tell(id, 'role_changed');
    }
    await changeNames(change, id, changes);
    if (groups) await changeGroups(change, id, groups);
    if (creditLimit !== undefined) await changeCreditLimit(change, before, creditLimit);
    const signInsEnded =
      suspended === undefined || suspended === Boolean(before.suspended)
        ? 0
        : await changeSuspension(change, id, suspended);
    return { before, member: await getMember(queries, actor, id), signInsEnded };
  });
}

/** Gives how many joined or left the group. */
export function changeGroup(
  database: Database,
  actor: Actor,
  { group, action, userIDs }: GroupChange,
): Promise<number> {
  const name = readName('group', group);
  return changeAsStaff(database, actor, { permission: 'organise', userIds: userIDs }, async (change) => {
    const { queries } = change.transaction;
    let count = 0;
    for (const [id, groups] of await findGroupsOf(queries, userIDs)) {
      await getPerson(queries, id);
      const others = groups.filter((other) => !isSameGroup(other, name));
      if (others.length < groups.length === (action === 'add')) continue;
      await changeGroups(change, id, action === 'add' ? [...others, name] : others);
      count++;
    }
    return count;
  });
}

function readName(field: string, text: string): string {
  const name = readGroupName(field, text);
  if (name === null) throw invalidField(field, 'have a name that is not blank', { reason: 'blank' });
  return name;
}

async function changeGroups(
  { transaction, log }: StaffChange,
  userId: number,
  typed: readonly string[],
): Promise<void> {
  if (typed.length > MAX_GROUPS_EACH)
    throw invalidField('groups', `be at most ${MAX_GROUPS_EACH} for one person`, {
      reason: 'too_many',
      max: MAX_GROUPS_EACH,
    });
  const read = async (): Promise<string[]> =>
    (await findGroupsOf(transaction.queries, [userId])).get(userId) ?? [];
  const before = await read();
  await setGroups(
    transaction,
    userId,
    typed.map((text) => readName('groups', text)),
  );
  const groups = await read();
  if (groups.join('\n') !== before.join('\n')) log({ action: 'groups_changed', userId, groups });
}

async function changeNames(
  { transaction, log, tell }: StaffChange,
  userId: number,
  changes: MemberChanges,
): Promise<void> {
  const read = (field: 'firstName' | 'lastName') =>
    changes[field] === undefined ? undefined : readLine(field, changes[field], MAX_NAME_CHARACTERS);
  const names = { first_name: read('firstName'), last_name: read('lastName') };
  if (names.first_name === undefined && names.last_name === undefined) return;
  if (!(await rename(transaction, userId, names))) return;
  log({ action: 'member_renamed', userId });
  await tell(userId, 'name_changed');
}

async function changeCreditLimit(
  { transaction, log }: StaffChange,
  member: Member,
  given: number | string | null,
): Promise<void> {
  // A shared account never gets the site's credit, or anyone could make money by opening accounts.
  const withoutOwn = member.shared ? 0 : null;
  const credit_limit = given === null ? withoutOwn : readAmountFromZero('creditLimit', given);
  const amount = credit_limit === null ? undefined : toCredits(credit_limit);
  if (amount === (member.creditLimit ?? undefined)) return;
  await transaction.updateRows('ledger_accounts', [{ id: member.id, credit_limit }]);
  log({ action: 'credit_limit_changed', userId: member.id, amount });
}

async function changeSuspension(
  { transaction, log }: StaffChange,
  userId: number,
  isSuspended: boolean,
): Promise<number> {
  log({ action: isSuspended ? 'member_suspended' : 'member_restored', userId });
  if (isSuspended) await stopOrdersInvolving(transaction.queries, userId);
  const signInsEnded = await setSuspended(
    SQL_STORE_TRAITS,
    storeTransactionOn(transaction),
    userId,
    isSuspended,
  );
  if (isSuspended) {
    await endTokens(transaction, userId, 'account_suspended');
    await endWebhooks(transaction, { maker_id: userId }, 'account_suspended');
  }
  return signInsEnded;
}
