import { signInOf } from '../accounts/http/access.ts';
import { actorOf } from '../actors/routes.ts';
import { storedSizeOf } from '../actors/write-budget.ts';
import { type Api, OK, Ok } from '../api/schemas.ts';
import { closeSharedAccount } from './closing.ts';
import { removeMember, setMember } from './managing.ts';
import { openSharedAccount } from './opening.ts';
import { applyOwnBlocks } from './own-blocks.ts';
import { getAccount, listAccounts, listMembers } from './reading.ts';
import {
  AccountMemberPage,
  AccountMemberPaging,
  AccountMemberParams,
  AccountParams,
  MembershipChange,
  NewSharedAccount,
  SharedAccountAnswer,
  SharedAccountPage,
  SharedAccountPaging,
} from './schemas.ts';
import type { SharedAccountServices } from './services.ts';

const tags = ['Shared accounts'];
const reading = { permission: 'read', ignoresActingAs: true } as const;
const managing = { permission: 'manage', ignoresActingAs: true } as const;
const checked = { ...managing, access: 'recentlyVerified' } as const;

// Most of it is for the terms under which search finds a long name.
const BYTES_PER_ACCOUNT = 50_000;

export function addSharedAccountRoutes(api: Api, services: SharedAccountServices): void {
  const { database, writeBudget } = services;
  const { queries } = database;
  applyOwnBlocks(api, queries);

  api.post(
    '/accounts',
    {
      config: managing,
      schema: {
        tags,
        operationId: 'openSharedAccount',
        summary: 'Open a shared account, with you as its owner',
        description:
          "The header `Acting-As`, with its id, then makes a call about money, feeds, items or the profile that account's.",
        body: NewSharedAccount,
        response: { 200: SharedAccountAnswer },
      },
    },
    async (request) => {
      const actor = actorOf(request);
      const open = () => openSharedAccount(services, actor, request.body);
      return { account: await writeBudget.spend(actor, BYTES_PER_ACCOUNT, open) };
    },
  );

  api.get(
    '/me/accounts',
    {
      config: reading,
      schema: {
        tags,
        operationId: 'listSharedAccounts',
        summary: 'List the shared accounts that you belong to, by id',
        querystring: SharedAccountPaging,
        response: { 200: SharedAccountPage },
      },
    },
    (request) => listAccounts(queries, actorOf(request).accountId, request.query),
  );

  api.get(
    '/accounts/:id',
    {
      config: reading,
      schema: {
        tags,
        operationId: 'getSharedAccount',
        summary: 'Read a shared account that you belong to',
        params: AccountParams,
        response: { 200: SharedAccountAnswer },
      },
    },
    async (request) => ({
      account: await getAccount(queries, actorOf(request).accountId, request.params.id),
    }),
  );

  api.delete(
    '/accounts/:id',
    {
      config: checked,
      schema: {
        tags,
        operationId: 'closeSharedAccount',
        summary: 'Close a shared account for good. Its balance goes to the mint',
        params: AccountParams,
        response: { 200: Ok },
      },
    },
    async (request) => {
      await closeSharedAccount(services, actorOf(request), request.params.id);
      return OK;
    },
  );

  api.get(
    '/accounts/:id/members',
    {
      config: reading,
      schema: {
        tags,
        operationId: 'listAccountMembers',
        summary: "List a shared account's members, by id",
        params: AccountParams,
        querystring: AccountMemberPaging,
        response: { 200: AccountMemberPage },
      },
    },
    (request) => listMembers(queries, actorOf(request).accountId, request.params.id, request.query),
  );

  const ofOneMember = { tags, params: AccountMemberParams, response: { 200: AccountMemberPage } };

  api.put(
    '/accounts/:id/members/:userID',
    {
      config: checked,
      schema: {
        ...ofOneMember,
        operationId: 'setAccountMember',
        summary: "Add a friend to a shared account, or change a member's role or daily limit",
        body: MembershipChange,
      },
    },
    (request) => {
      const [actor, { id: accountId, userID: userId }] = [actorOf(request), request.params];
      const set = () => setMember(database, actor, { accountId, userId }, request.body);
      return writeBudget.spend(actor, storedSizeOf(''), set);
    },
  );

  api.delete(
    '/accounts/:id/members/:userID',
    {
      config: managing,
      schema: {
        ...ofOneMember,
        operationId: 'removeAccountMember',
        summary: 'Remove a member, or leave',
        description: 'Removing another owner needs a passkey check from the last 5 minutes.',
      },
    },
    (request) => {
      const { id: accountId, userID: userId } = request.params;
      return removeMember(database, actorOf(request), signInOf(request), { accountId, userId });
    },
  );
}
