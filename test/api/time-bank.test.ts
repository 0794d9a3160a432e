// Mutual credit: everyone starts at 0, and money exists only as someone's debt.
import { expect, test } from 'vitest';
import { faultsOf } from '../support/audit-faults.ts';
import { countStatuses, ok, refused } from '../support/caller.ts';
import { openAccount } from '../support/shared-accounts.ts';
import { buy, listItem } from '../support/shop.ts';
import { startSite } from '../support/site.ts';
import { signUpStaff } from '../support/staff.ts';
import { times } from '../support/waiting.ts';

const site = await startSite({ startingBalanceHundredths: 0 });
const second = await startSite({ databaseUrl: site.databaseUrl, startingBalanceHundredths: 0 });
const organiser = await signUpStaff(site);
await ok(organiser.put('/admin/settings', { creditLimit: 10 }));
const setLimit = ({ id }, creditLimit) => ok(organiser.patch(`/admin/members/${id}`, { creditLimit }));
const isShort = (answer) => refused(answer, 400, 'insufficient_funds', 'amount');

test("two people at zero can trade, down to their own limit or else the site's", async () => {
  const [ann, bo] = await site.signUpMany(2);
  expect(await ann.me()).toMatchObject({ balance: 0, creditLimit: 10 });
  await isShort(ann.pay(bo, 10.01));
  expect((await ok(ann.pay(bo, 10))).balance).toBe(-10);

  await setLimit(ann, 12);
  expect((await ok(ann.pay(bo, 2))).balance).toBe(-12);
  const overdrawnIds = async () =>
    (await ok(organiser.get('/admin/members?only=overdrawn'))).members.map(({ id }) => id);
  expect(await overdrawnIds()).toEqual([]);
  await site.signUpMany(3);
  const { attention, balances } = await ok(organiser.get('/admin/overview'));
  expect(attention.overdrawn).toBe(0);
  expect(balances[0]).toEqual({ from: -15, below: -10, count: 1 });
  const fee = { kind: 'charge', amount: 22, userIDs: [ann.id, bo.id] };
  expect(await ok(organiser.post('/admin/operations/review', fee))).toMatchObject({ overdrawnCount: 1 });
  // A limit of 0 is a limit of one's own, and a lower limit takes nothing back.
  await setLimit(ann, 0);
  await ok(bo.pay(ann, 5));
  await isShort(ann.pay(bo, 0.01));
  expect(await overdrawnIds()).toEqual([ann.id]);
  expect((await ann.me()).creditLimit).toBeUndefined();
  await setLimit(ann, null);
  expect((await ok(ann.pay(bo, 3))).balance).toBe(-10);
});

test('no race of payments, approvals, refunds and purchases on two servers passes the limit', async () => {
  const [ann, bo] = await site.signUpMany(2);
  const received = await ok(bo.pay(ann, 9));
  await ok(ann.pay(bo, 9));
  const item = await listItem(bo, { price: 3 });
  const requests = await times(3, () => ok(bo.request(ann, 3)));
  const ways = [
    (payer) => payer.pay(bo, 3),
    (payer, round) => payer.answer(requests[round], 'approve'),
    (payer) => payer.refund(received, { amount: 3 }),
    (payer) => buy(payer, item),
  ];
  const answers = await times(12, (n) => ways[n % 4](n % 3 ? ann : second.admit(ann), Math.floor(n / 4)));
  expect(countStatuses(answers)).toEqual({ 200: 3, 400: 9 });
  expect([await ann.balance(), await bo.balance()]).toEqual([-9, 9]);
});

test("a shared account gets none of the site's credit, so opening accounts multiplies nobody's", async () => {
  const owner = await site.signUp();
  const club = await openAccount(owner);
  await isShort(club.pay(owner, 1));
  await setLimit(club, 5);
  expect((await ok(club.pay(owner, 5))).balance).toBe(-5);
});

test('the balances add up to zero, and the mint has given nothing', async () => {
  const accounts = await site.queries.selectFrom('ledger_accounts').select(['id', 'balance']).execute();
  expect(accounts.find(({ id }) => id === 0).balance).toBe(0);
  expect(accounts.reduce((sum, { balance }) => sum + balance, 0)).toBe(0);
  expect(accounts.some(({ balance }) => balance < 0)).toBe(true);
  expect(await faultsOf(site.queries)).toEqual([]);
});
