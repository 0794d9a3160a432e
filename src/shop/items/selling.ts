// A seller lists, changes and removes items. Each takes the lock on their account, as a purchase does.
import type { Actor } from '../../actors/actor.ts';
import { lockAndAuthorize } from '../../actors/authorization.ts';
import { ApiError, blankField } from '../../api/errors.ts';
import { checkLength, isBlank, readLine } from '../../api/text.ts';
import { nowSeconds } from '../../base/time.ts';
import type { Database } from '../../database/database.ts';
import type { DatabaseTransaction } from '../../database/transaction.ts';
import { readAmount } from '../../payments/commands/input.ts';
import type { Item, ItemChanges, NewItem } from '../schemas.ts';
import { SHOP_LIMITS } from '../terms.ts';
import { getItem, getOfferedRow, type ItemRow, stockOf } from './reading.ts';
import { searchTextOf } from './search-text.ts';

export function createItem(database: Database, actor: Actor, input: NewItem): Promise<Item> {
  const [name, description] = [readName(input.name), readDescription(input.description ?? null)];
  const price = readAmount('price', input.price);
  return database.transaction(async (transaction) => {
    await lockAndAuthorize(transaction, actor);
    await checkRoomForItem(transaction, actor.accountId);
    const [id] = await transaction.insertReturningIds('items', [
      {
        seller_id: actor.accountId,
        status: 'listed',
        price,
        stock_limit: input.stock ?? null,
        sold: 0,
        created_at: nowSeconds(),
        search_text: searchTextOf(name, description),
        name,
        description,
      },
    ]);
    return getItem(transaction.queries, actor, Number(id));
  });
}

export function changeItem(
  database: Database,
  actor: Actor,
  id: number,
  changes: ItemChanges,
): Promise<Item> {
  return changeOwn(database, actor, id, async (transaction, item) => {
    const name = changes.name === undefined ? item.name : readName(changes.name);
    const description =
      changes.description === undefined ? item.description : readDescription(changes.description);
    const price = changes.price === undefined ? item.price : readAmount('price', changes.price);
    const stock = changes.stock === undefined ? stockOf(item) : changes.stock;
    const stock_limit = stock === null ? null : item.sold + stock;
    await transaction.updateRows('items', [
      { id, price, stock_limit, search_text: searchTextOf(name, description), name, description },
    ]);
    return getItem(transaction.queries, actor, id);
  });
}

/** Its text is kept, so that staff can still judge a report of it. Its open orders can still be finished. */
export function removeItem(database: Database, actor: Actor, id: number): Promise<void> {
  return changeOwn(database, actor, id, ({ updateRows }) => updateRows('items', [{ id, status: 'removed' }]));
}

function changeOwn<Result>(
  database: Database,
  actor: Actor,
  id: number,
  change: (transaction: DatabaseTransaction, item: ItemRow) => Promise<Result>,
): Promise<Result> {
  return database.transaction(async (transaction) => {
    await lockAndAuthorize(transaction, actor);
    const item = await getOfferedRow(transaction.queries, actor, id);
    if (item.seller_id !== actor.accountId)
      throw new ApiError(403, 'not_allowed', 'Only its seller can change or remove an item.').withParams({
        reason: 'not_the_seller',
      });
    return change(transaction, item);
  });
}

async function checkRoomForItem({ queries }: DatabaseTransaction, sellerId: number): Promise<void> {
  const { count } = await queries
    .selectFrom('items')
    .select(({ fn }) => fn.countAll<number>().as('count'))
    .where((eb) => eb.and({ seller_id: sellerId, status: 'listed' }))
    .executeTakeFirstOrThrow();
  const most = SHOP_LIMITS.itemsPerAccount;
  if (count >= most)
    throw new ApiError(
      409,
      'too_many_items',
      `An account can list ${most} items. Remove one first.`,
    ).withParams({ max: most });
}

function readName(text: string): string {
  const name = readLine('name', text, SHOP_LIMITS.nameCharacters);
  if (name === null) throw blankField('name');
  return name;
}

function readDescription(text: string | null): string | null {
  if (text === null || isBlank(text)) return null;
  const description = text.trim();
  checkLength('description', description, SHOP_LIMITS.descriptionCharacters);
  return description;
}
