import { infiniteQueryOptions, keepPreviousData } from '@tanstack/react-query';
import { type Item, type ItemQuery, type OrderQuery, ShopClient } from '../../../../src/client/index.ts';
import { LIVE, tessera } from '../../api/client.ts';
import { pagedQuery, sizeOfPageAfter } from '../../api/paging.ts';
import { liveQuery } from '../../api/queries.ts';

const LARGEST_PAGE = 100;

export const shop = new ShopClient(tessera);

/** A search can stop short before the end, so this follows the server's cursor where `pagedQuery` would stop. */
export const itemsQuery = (viewerId: number, filter: Pick<ItemQuery, 'query' | 'sellerID'>) =>
  infiniteQueryOptions({
    queryKey: [viewerId, 'items', filter],
    async queryFn({ pageParam: lastItemID }) {
      const limit = sizeOfPageAfter(lastItemID);
      const { items, pagination } = await shop.listItems({ ...filter, limit, lastItemID });
      const isAtEnd = items.length < limit && pagination.lastItemID === items.at(-1)?.id;
      return { items, next: isAtEnd ? null : pagination.lastItemID };
    },
    initialPageParam: undefined as number | undefined,
    getNextPageParam: ({ next }) => next,
    select: ({ pages }) => pages.flatMap(({ items }) => items),
    placeholderData: keepPreviousData,
    ...LIVE,
  });

export const itemQuery = (viewerId: number, id: number) =>
  liveQuery([viewerId, 'item', id], () => shop.getItem(id));

/** All of them, since an account has only a few pages. */
export const ownItemsQuery = (viewerId: number) =>
  liveQuery([viewerId, 'own items'], async () => {
    const all: Item[] = [];
    while (true) {
      const { items } = await shop.listItems({
        sellerID: viewerId,
        limit: LARGEST_PAGE,
        lastItemID: all.at(-1)?.id,
      });
      all.push(...items);
      if (items.length < LARGEST_PAGE) return all;
    }
  });

export const ordersQuery = (viewerId: number, filter: Pick<OrderQuery, 'direction' | 'status'>) =>
  pagedQuery(
    [viewerId, 'orders', filter],
    async (limit, lastOrderID) => (await shop.listOrders({ ...filter, limit, lastOrderID })).orders,
  );
