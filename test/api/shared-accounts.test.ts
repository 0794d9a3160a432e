import { expect, test } from 'vitest';
import { ok, refused } from '../support/caller.ts';
import { addMember, openAccount, removeMember } from '../support/shared-accounts.ts';
import { startSite } from '../support/site.ts';

const site = await startSite();

test('a spender pays from a shared account, up to their limit and until they are removed', async () => {
  const [owner, spender, baker] = await site.signUpMany(3);
  const cafe = await openAccount(owner, 100);
  const till = await addMember(owner, cafe, spender, 'spender', 20);
  expect(await ok(till.paySigned(baker, 15))).toMatchObject({ balance: 85, by: { id: spender.id } });
  await refused(till.pay(baker, 6), 403, 'spender_limit', 'amount');
  expect((await ok(spender.get('/me/accounts'))).accounts).toMatchObject([
    { id: cafe.id, shared: true, role: 'spender', dailyLimit: 20, limitLeft: 5, balance: 85 },
  ]);
  await ok(removeMember(owner, cafe, spender));
  await refused(till.pay(baker, 1), 403, 'not_allowed');
  await ok(owner.delete(`/accounts/${cafe.id}`));
  expect(await site.audit()).toMatchObject({ isRight: true });
});
