import type { FastifyRequest } from 'fastify';
import { knownCallerOf } from '../accounts/http/access.ts';
import { notSignedIn } from '../accounts/refusals.ts';
import { actorOf, memberIdOf, viewerIdOf } from '../actors/routes.ts';
import { type Api, NoBody } from '../api/schemas.ts';
import type { Database } from '../database/database.ts';
import { readCreditLimit, type SitePolicy } from '../ledger/accounts.ts';
import { toCredits } from '../ledger/amounts.ts';
import { blockedIds } from './blocks.ts';
import { listFriendRequests, listPeople } from './lists.ts';
import { getProfile, listFriends, updateProfile } from './profiles.ts';
import { changeRelationship, type RelationshipHooks } from './relationships.ts';
import {
  FriendRequestQuery,
  FriendsPage,
  OrderedPeoplePaging,
  PeoplePage,
  Person,
  Profile,
  ProfileAnswer,
  ProfileChanges,
  RelationshipChange,
  SearchPage,
  SearchQuery,
  UserParams,
} from './schemas.ts';
import { searchPeople } from './search/search.ts';

const tags = ['Profiles and friends'];

/** Whether signed-out callers may read profiles. It is a function if that can change while the server runs. */
export type PublicProfiles = boolean | (() => Promise<boolean>);

export function addPeopleRoutes(
  api: Api,
  database: Database,
  publicProfiles: PublicProfiles,
  hooks: RelationshipHooks,
  lockedPolicy: Partial<SitePolicy>,
): void {
  const { queries } = database;
  const openIfPublic = {
    config: { permission: 'read', access: publicProfiles ? 'open' : 'signedIn' },
    async onRequest({ signIn }: FastifyRequest): Promise<void> {
      if (!signIn && typeof publicProfiles === 'function' && !(await publicProfiles())) throw notSignedIn();
    },
  } as const;
  api.addSchema(Person);
  api.addSchema(Profile);

  api.get(
    '/me',
    {
      config: { permission: 'read' },
      schema: {
        tags,
        operationId: 'getMe',
        summary: 'Read your own profile',
        response: { 200: ProfileAnswer },
      },
    },
    async (request) => {
      const { accountId } = actorOf(request);
      const profile = await getProfile(queries, accountId, accountId);
      const credit = await readCreditLimit(queries, accountId, lockedPolicy);
      return { profile: credit > 0 ? { ...profile, creditLimit: toCredits(credit) } : profile };
    },
  );

  api.put(
    '/me',
    {
      config: { permission: 'manage' },
      schema: {
        tags,
        operationId: 'updateMe',
        summary: 'Change your names and contact details',
        body: ProfileChanges,
        response: { 200: NoBody },
      },
    },
    async (request, reply) => {
      await updateProfile(database, actorOf(request), knownCallerOf(request), request.body);
      return reply.send(undefined);
    },
  );

  api.get(
    '/me/friend-requests',
    {
      config: { permission: 'read' },
      schema: {
        tags,
        operationId: 'listFriendRequests',
        summary: 'List who has asked to be your friend, or whom you have asked',
        querystring: FriendRequestQuery,
        response: { 200: PeoplePage },
      },
    },
    (request) => listFriendRequests(queries, actorOf(request).accountId, request.query),
  );

  api.get(
    '/me/blocked',
    {
      config: { permission: 'read' },
      schema: {
        tags,
        operationId: 'listBlocked',
        summary: 'List whom you have blocked',
        querystring: OrderedPeoplePaging,
        response: { 200: PeoplePage },
      },
    },
    (request) => listPeople(queries, blockedIds(actorOf(request).accountId), request.query),
  );

  api.get(
    '/profiles',
    {
      ...openIfPublic,
      schema: {
        tags,
        operationId: 'searchProfiles',
        summary: 'Search for people',
        querystring: SearchQuery,
        response: { 200: SearchPage },
      },
    },
    (request) => searchPeople(queries, viewerIdOf(request), request.query, memberIdOf(request)),
  );

  api.get(
    '/profiles/:userID',
    {
      ...openIfPublic,
      schema: {
        tags,
        operationId: 'getProfile',
        summary: 'Read a profile',
        params: UserParams,
        response: { 200: ProfileAnswer },
      },
    },
    async (request) => ({
      profile: await getProfile(queries, request.params.userID, viewerIdOf(request)),
    }),
  );

  api.get(
    '/profiles/:userID/friends',
    {
      ...openIfPublic,
      schema: {
        tags,
        operationId: 'listFriends',
        summary: "List a person's friends",
        params: UserParams,
        querystring: OrderedPeoplePaging,
        response: { 200: FriendsPage },
      },
    },
    (request) =>
      listFriends(queries, request.params.userID, viewerIdOf(request), request.query, memberIdOf(request)),
  );

  for (const [url, operationId] of [
    ['/profiles/:userID', 'setRelationship'],
    ['/profiles/:userID/friends', 'setFriendship'],
  ] as const) {
    api.post(
      url,
      {
        config: { permission: 'socialize' },
        schema: {
          tags,
          operationId,
          summary: 'Ask for, accept, decline or end a friendship; block or unblock',
          params: UserParams,
          body: RelationshipChange,
          response: { 200: ProfileAnswer },
        },
      },
      async (request) => {
        return {
          profile: await changeRelationship(
            database,
            actorOf(request),
            request.params.userID,
            request.body,
            hooks,
          ),
        };
      },
    );
  }
}
