import { infiniteQueryOptions, keepPreviousData } from '@tanstack/react-query';
import type { OrderedPeoplePaging, Person } from '../../../../src/client/index.ts';
import { tessera } from '../../api/client.ts';
import { pagedQuery, withoutRepeats } from '../../api/paging.ts';
import { liveQuery, type ViewerKey, viewerQuery } from '../../api/queries.ts';
import { readContacts } from './contacts.ts';

export const profileQuery = (viewerId: number, id: number) =>
  liveQuery([viewerId, 'profile', id], () => tessera.getProfile(id));

export const searchQuery = (viewerId: number, text: string) =>
  infiniteQueryOptions({
    queryKey: [viewerId, 'search', text],
    queryFn: ({ pageParam }) => tessera.searchProfilesPage({ query: text, lastUserID: pageParam }),
    initialPageParam: undefined as number | undefined,
    getNextPageParam: ({ pagination }) => (pagination.hasMore ? pagination.lastUserID : null),
    select: ({ pages }) => withoutRepeats(pages.flatMap(({ profiles }) => profiles)),
    placeholderData: keepPreviousData,
  });

export const contactsQuery = (viewerId: number) =>
  viewerQuery([viewerId, 'contacts'], () => readContacts(viewerId));

const byNameQuery = (key: ViewerKey, read: (paging: OrderedPeoplePaging) => Promise<Person[]>) =>
  pagedQuery<Person>(key, (limit, lastUserID, last) =>
    read({ order: 'name', limit, lastUserID, lastDisplayName: last?.displayName }),
  );

export const friendsQuery = (viewerId: number, id: number) =>
  byNameQuery([viewerId, 'friends', id], async (paging) => (await tessera.listFriends(id, paging)).friends);

export const blockedQuery = (viewerId: number) =>
  byNameQuery([viewerId, 'blocked'], async (paging) => (await tessera.listBlocked(paging)).people);

export const friendRequestsQuery = (viewerId: number, direction: 'incoming' | 'outgoing') =>
  liveQuery(
    [viewerId, 'friend requests', direction],
    async () => (await tessera.listFriendRequests({ direction, order: 'name' })).people,
  );
