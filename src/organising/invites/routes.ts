import { actorOf } from '../../actors/routes.ts';
import { type Api, OK, Ok } from '../../api/schemas.ts';
import { IdempotencyHeader } from '../../payments/schemas.ts';
import type { OrganisingServices } from '../services.ts';
import { listCardGroups, listOpenCards } from './cards.ts';
import { issuerOf } from './codes.ts';
import { createInvites } from './creating.ts';
import { listInvites } from './list.ts';
import { revokeInvite, revokeInvites } from './revoking.ts';
import {
  CardGroups,
  CardQuery,
  Invite,
  InviteCode,
  InviteIds,
  InviteList,
  InvitePage,
  InviteParams,
  InviteQuery,
  InviteWelcome,
  NewInvites,
  OpenCards,
  Revoked,
} from './schemas.ts';
import { welcome } from './welcome.ts';

const tags = ['Console: invites'];
const config = { permission: 'organise' } as const;

export function addInviteRoutes(api: Api, services: OrganisingServices): void {
  const { database } = services;
  const { queries } = database;
  const issuer = issuerOf(services.accounts);
  api.addSchema(Invite);

  api.post(
    '/signup/invite',
    {
      config: {
        permission: 'read',
        access: 'open',
        ignoresActingAs: true,
        isSentWhileTyping: true,
        isBackground: true,
      },
      schema: {
        tags: ['Sign-up and sign-in'],
        operationId: 'checkInvite',
        summary: 'Ask whether an invite still works, and whom it is for',
        body: InviteCode,
        response: { 200: InviteWelcome },
      },
    },
    (request) => welcome(services, request.body.invite),
  );

  api.get(
    '/admin/invites',
    {
      config,
      schema: {
        tags,
        operationId: 'listInvites',
        summary: 'List the invites, and who joined with each',
        querystring: InviteQuery,
        response: { 200: InvitePage },
      },
    },
    (request) => listInvites(queries, issuer, request.query),
  );

  api.post(
    '/admin/invites',
    {
      config,
      schema: {
        tags,
        operationId: 'createInvites',
        summary: 'Make invites for whoever has their link',
        headers: IdempotencyHeader,
        body: NewInvites,
        response: { 200: InviteList },
      },
    },
    async (request) => {
      const making = { ...issuer, idempotencyKey: request.headers['idempotency-key'] };
      return { invites: await createInvites(database, actorOf(request), request.body, making) };
    },
  );

  api.delete(
    '/admin/invites/:id',
    {
      config,
      schema: {
        tags,
        operationId: 'revokeInvite',
        summary: 'Revoke an invite. Whoever has joined with it stays',
        params: InviteParams,
        response: { 200: Ok },
      },
    },
    async (request) => {
      await revokeInvite(database, actorOf(request), request.params.id);
      return OK;
    },
  );

  api.post(
    '/admin/invites/revoke',
    {
      config,
      schema: {
        tags,
        operationId: 'revokeInvites',
        summary: "Revoke up to 5,000 invites, such as a roster's",
        body: InviteIds,
        response: { 200: Revoked },
      },
    },
    async (request) => ({ count: await revokeInvites(database, actorOf(request), request.body.inviteIDs) }),
  );

  api.get(
    '/admin/cards',
    {
      config,
      schema: {
        tags,
        operationId: 'listCards',
        summary: "Read the rosters' cards that are still open, to print them",
        querystring: CardQuery,
        response: { 200: OpenCards },
      },
    },
    (request) => listOpenCards(queries, issuer, request.query.group),
  );

  api.get(
    '/admin/cards/groups',
    {
      config,
      schema: {
        tags,
        operationId: 'listCardGroups',
        summary: 'Count the open cards of each group',
        response: { 200: CardGroups },
      },
    },
    async () => ({ groups: await listCardGroups(queries) }),
  );
}
