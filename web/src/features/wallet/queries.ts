import { infiniteQueryOptions, keepPreviousData } from '@tanstack/react-query';
import type { MovementPaging, StatementQuery } from '../../../../src/client/index.ts';
import { LIVE, tessera } from '../../api/client.ts';
import { sizeOfPageAfter } from '../../api/paging.ts';
import { liveQuery, viewerQuery } from '../../api/queries.ts';

export type Days = Pick<StatementQuery, 'from' | 'to' | 'timeZone'>;
type Filter = Days & Pick<MovementPaging, 'query'>;

export const balanceHistoryQuery = (viewerId: number, days: Days) => ({
  ...viewerQuery([viewerId, 'balance history', days], () => tessera.getBalanceHistory(days)),
  placeholderData: keepPreviousData,
});

export const latestMovementIDQuery = (viewerId: number) =>
  liveQuery(
    [viewerId, 'latest movement'],
    async () => (await tessera.listMovements({ limit: 1 })).movements[0]?.id ?? 0,
  );

/** A filtered page can be short before the end, so this follows the server's cursor where `pagedQuery` would stop. */
export function movementsQuery(viewerId: number, filter: Filter = {}) {
  const isFiltered = Boolean(filter.query || filter.from || filter.to);
  return infiniteQueryOptions({
    queryKey: [viewerId, 'movements', filter],
    async queryFn({ pageParam: lastMovementID }) {
      const limit = sizeOfPageAfter(lastMovementID);
      const { movements, pagination } = await tessera.listMovements({
        ...(isFiltered && filter),
        include: 'transaction',
        limit,
        lastMovementID,
      });
      return { movements, next: isFiltered || movements.length === limit ? pagination.lastMovementID : null };
    },
    initialPageParam: undefined as number | undefined,
    getNextPageParam: ({ next }) => next,
    select: ({ pages }) => pages.flatMap(({ movements }) => movements),
    ...LIVE,
  });
}
