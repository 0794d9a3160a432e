// A shared account with something on each of its pages: items, orders, a refund, a standing order and a split.
import { storeTransactionOn } from '../accounts/store/sql-store.ts';
import { type Actor, actingAs } from '../actors/actor.ts';
import { nowSeconds } from '../base/time.ts';
import type { Tables } from '../database/tables.ts';
import type { DatabaseTransaction } from '../database/transaction.ts';
import { lockAccounts } from '../ledger/accounts.ts';
import { notify } from '../notifications/notify.ts';
import { Refund } from '../payments/commands/kinds/refund.ts';
import { SplitBill } from '../payments/commands/kinds/split.ts';
import { runWithin } from '../payments/commands/run.ts';
import { getVisibleRow } from '../payments/transactions/reading.ts';
import { createProfile } from '../people/profiles.ts';
import { SHARED_ACCOUNT_LIMITS } from '../shared-accounts/limits.ts';
import { findMemberships, isOwner } from '../shared-accounts/memberships.ts';
import { findItemRows, type ItemRow } from '../shop/items/reading.ts';
import { searchTextOf } from '../shop/items/search-text.ts';
import { BuyItem } from '../shop/orders/buy-item.ts';
import { FulfilOrder } from '../shop/orders/closing.ts';
import { answerRequest, createTransaction, payWeekly } from './acting.ts';
import { addUser, type Ids, type Role } from './cast.ts';

const CAFE = { username: 'clint.cafe', name: 'Café Clint Yeastwood' };
/** The setting that holds its id. In an older demo's database, a visitor may have its username. */
const MARK = 'demo_cafe';
const SPENDER = { role: 'spender', daily_limit: 1000 } as const;

/** Prices are in hundredths. The shop lists the last one first. */
const MENU = {
  starter: { name: 'Sourdough starter 🫙', price: 600, stock_limit: 1, description: 'A son of Clint.' },
  loaf: { name: 'Sourdough loaf 🍞', price: 550, stock_limit: 12, description: 'Baked this morning.' },
  bun: { name: 'Cardamom bun', price: 275, stock_limit: 40, description: 'Sticky. Take a napkin.' },
  tea: { name: 'Pot of tea 🫖', price: 200, stock_limit: null, description: null },
  coffee: { name: 'Coffee ☕', price: 300, stock_limit: null, description: 'Strong enough for quiz night.' },
};

type Stall = Record<keyof typeof MENU, ItemRow>;

export async function openCafe(transaction: DatabaseTransaction, ids: Ids): Promise<void> {
  const id = await addUser(transaction, CAFE, nowSeconds());
  await createProfile(transaction, id, { is_shared: 1 });
  await transaction.insertRows('ledger_accounts', [{ id, balance: 0, credit_limit: 0, is_shared: 1 }]);
  await addMember(transaction, id, ids.otto, { role: 'owner', daily_limit: null });
  await addMember(transaction, id, ids.bao, SPENDER);
  await addMember(transaction, id, ids.hana, { role: 'viewer', daily_limit: null });
  await storeTransactionOn(transaction).insert('settings', { name: MARK, value: String(id) });
  await createTransaction(transaction, ids.otto, { targetID: id, amount: 200, note: 'For the till' });

  const owner = { ...actingAs(id), memberId: ids.otto };
  await payWeekly(transaction, owner, { targetID: ids.mira, amount: 15, note: 'Rent for the kiosk' }, 12);
  await splitPartyBill(transaction, owner, ids);
  await serveCustomers(transaction, owner, ids, await stockStall(transaction, id));
}

/** As a spender, while the café is open and has room. */
export async function joinCafe(transaction: DatabaseTransaction, userId: number): Promise<void> {
  const [mark] = await storeTransactionOn(transaction).find('settings', { name: MARK });
  const members = mark ? await findMemberships(transaction.queries, { account_id: Number(mark.value) }) : [];
  const owner = members.find(isOwner);
  if (!owner || members.length >= SHARED_ACCOUNT_LIMITS.membersPerAccount) return;
  await addMember(transaction, owner.account_id, userId, SPENDER);
  await notify(transaction, await lockAccounts(transaction.queries, [userId]), [
    { user_id: userId, type: 'account_joined', actor_id: owner.user_id, subject_id: owner.account_id },
  ]);
}

function addMember(
  { insertRows }: DatabaseTransaction,
  account_id: number,
  user_id: number,
  terms: Pick<Tables['account_members'], 'role' | 'daily_limit'>,
): Promise<void> {
  return insertRows('account_members', [{ account_id, user_id, ...terms, created_at: nowSeconds() }]);
}

async function stockStall(transaction: DatabaseTransaction, seller_id: number): Promise<Stall> {
  const listing = { seller_id, status: 'listed', sold: 0, created_at: nowSeconds() } as const;
  const itemIds = await transaction.insertReturningIds(
    'items',
    Object.values(MENU).map((item) => ({
      ...listing,
      ...item,
      search_text: searchTextOf(item.name, item.description),
    })),
  );
  const rows = await findItemRows(transaction.queries, itemIds);
  const entries = Object.entries(MENU).map(([key, { name }]) => [key, rows.find((row) => row.name === name)]);
  return Object.fromEntries(entries);
}

async function serveCustomers(
  transaction: DatabaseTransaction,
  owner: Actor,
  ids: Ids,
  stall: Stall,
): Promise<void> {
  async function buy(buyer: Role, item: ItemRow, quantity = 1) {
    const input = { price: item.price / 100, quantity };
    const command = new BuyItem(actingAs(ids[buyer]), { item, isShopOn: true }, input);
    return (await runWithin(transaction, command)).order;
  }
  const [starter, buns] = [await buy('ines', stall.starter), await buy('finn', stall.bun, 4)];
  for (const order of [starter, buns]) await runWithin(transaction, new FulfilOrder(owner, order));
  const payment = await getVisibleRow(transaction.queries, owner.accountId, buns.id);
  await runWithin(transaction, new Refund(owner, payment, { amount: 2.75, note: 'One bun was burnt' }));
  await buy('max', stall.tea, 2);
  await buy('zuri', stall.coffee);
}

async function splitPartyBill(transaction: DatabaseTransaction, owner: Actor, ids: Ids): Promise<void> {
  const shares = [owner.accountId, ids.layla, ids.kavi, ids.finn].map((targetID) => ({ targetID }));
  const bill = { amount: 48, note: 'Bunting for the street party 🎉', shares };
  for (const { id, target } of (await runWithin(transaction, new SplitBill(owner, bill))).transactions)
    await answerRequest(
      transaction,
      { id, target_id: target.id },
      target.id === ids.finn ? 'deny' : 'approve',
    );
}
