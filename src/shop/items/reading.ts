import { type Selectable, sql } from 'kysely';
import type { Actor } from '../../actors/actor.ts';
import { ApiError } from '../../api/errors.ts';
import { distinctValues } from '../../base/lists.ts';
import type { Queries } from '../../database/dialect.ts';
import type { Tables } from '../../database/tables.ts';
import { toCredits } from '../../ledger/amounts.ts';
import { blockedEitherWay } from '../../people/blocks.ts';
import { findParties } from '../../people/persons.ts';
import type { Person } from '../../people/schemas.ts';
import type { Item, ItemWithStatus } from '../schemas.ts';

export type ItemRow = Selectable<Tables['items']>;

export const unknownItem = (): ApiError =>
  new ApiError(404, 'item_not_found', 'There is no such item, or it is no longer for sale.');

export const stockOf = ({ stock_limit, sold }: ItemRow): number | null =>
  stock_limit === null ? null : stock_limit - sold;

/** It is listed, by a seller who is not suspended. */
export const isForSale = sql<boolean>`(items.status = 'listed'
  and (select suspended_at from users where users.id = items.seller_id) is null)`;

/** Every member's read of items starts here. Acting for a shared account gets nobody past a block of their own. */
export function selectOffered(queries: Queries, { accountId, memberId }: Actor) {
  const items = queries
    .selectFrom('items')
    .selectAll()
    .where(isForSale)
    .where('seller_id', 'not in', blockedEitherWay(accountId));
  if (memberId === undefined) return items;
  return items.where((eb) =>
    eb('seller_id', '=', accountId).or('seller_id', 'not in', blockedEitherWay(memberId)),
  );
}

export function getOfferedRow(queries: Queries, actor: Actor, id: number): Promise<ItemRow> {
  return selectOffered(queries, actor).where('id', '=', id).executeTakeFirstOrThrow(unknownItem);
}

/** Whether or not they are for sale. */
export async function findItemRows(queries: Queries, ids: readonly number[]): Promise<ItemRow[]> {
  return ids.length === 0 ? [] : queries.selectFrom('items').selectAll().where('id', 'in', ids).execute();
}

export async function getItem(queries: Queries, actor: Actor, id: number): Promise<Item> {
  const [item] = await toItems(queries, [await getOfferedRow(queries, actor, id)]);
  return item as Item;
}

/** Only staff and exports are given the status. The schemas of other answers leave it out. */
export async function toItems(queries: Queries, rows: readonly ItemRow[]): Promise<ItemWithStatus[]> {
  const sellers = await findParties(queries, distinctValues(rows, ['seller_id']));
  return rows.map((row) => ({
    id: row.id,
    name: row.name,
    description: row.description,
    price: toCredits(row.price),
    stock: stockOf(row),
    seller: sellers.get(row.seller_id) as Person,
    dateCreated: row.created_at,
    status: row.status,
  }));
}
