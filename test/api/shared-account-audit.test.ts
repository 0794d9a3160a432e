import { expect, test } from 'vitest';
import { faultsAfter, faultsOf } from '../support/audit-faults.ts';
import { ok } from '../support/caller.ts';
import { addMember, openAccount } from '../support/shared-accounts.ts';
import { startSite } from '../support/site.ts';
import { signUpStaff } from '../support/staff.ts';

// Account 1 owns account 3. Its spender, account 2, has a limit of 10, and pays 6 and then 4 in transactions 2 and 3.
const site = await startSite();
const [owner, spender] = [await site.signUp(), await site.signUp()];
const cafe = await openAccount(owner, 50);
const till = await addMember(owner, cafe, spender, 'spender', 10);
await ok(till.pay(owner, 6));
await ok(till.answer(await ok(owner.request(cafe, 4)), 'approve'));
const organiser = await signUpStaff(site);
const taken = await ok(owner.pay(cafe, 1, { audience: 'public' }));
await ok(organiser.post(`/admin/transactions/${taken.id}/reverse`, { note: 'n' }));
await ok(organiser.post('/admin/reset', { balance: 100, note: 'n' }));

const uncounted = (id: number) =>
  `Account 3 has paid in transaction ${id}, which is not counted as its member's.`;
const SIGNS_IN = 'Account 3 is shared, yet has a passkey, a recovery code or a sign-in.';

test('the books are right to begin with', async () => {
  expect(await faultsOf(site.queries)).toEqual([]);
});

// biome-ignore format: This is a table.
test.each([
  ['update passkeys set user_id = 3 where user_id = 2', SIGNS_IN],
  ['update sessions set user_id = 3 where user_id = 2', SIGNS_IN],
  ["update profiles set role = 'moderator' where user_id = 3", 'Account 3 is shared, yet has a staff role.'],
  ['update profiles set is_shared = null', 'Account 3 counts as shared in only one of its profile and the ledger.'],
  ['update ledger_accounts set is_shared = 1 where id = 2', 'Account 2 is shared, yet has an opening balance.'],
  ["update account_members set role = 'viewer'", 'Account 3 has no owner.'],
  ['update account_members set account_id = 1 where user_id = 2', 'Account 1 has members, yet is no open shared account.'],
  ['update account_members set user_id = 3 where user_id = 2', 'Account 3 is a member, yet is shared or closed.'],
  ['delete from member_spendings', uncounted(2)],
  ['update member_spendings set amount = 1 where amount = 400', uncounted(3)],
  ['update member_spendings set spent_at = 1', uncounted(2)],
  ['update transactions set target_member_id = 1 where id = 3', uncounted(3)],
  ['update member_spendings set user_id = 1', 'Account 3 counts transfer 4 as paid by account 1, which no transaction bears out.'],
  ['update member_spendings set daily_limit = 999', 'Account 3 has let account 2 pay 10.00 in the 24 hours up to transfer 5, beyond their limit of 9.99.'],
])('the audit notices: %s', async (statements, fault) => {
  expect(await faultsAfter(site, statements)).toContain(fault);
});
