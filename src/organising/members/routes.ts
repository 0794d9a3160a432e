import { signInOf } from '../../accounts/http/access.ts';
import { requireRecentCheck } from '../../accounts/sessions/callers.ts';
import { webOriginsOf } from '../../accounts/settings.ts';
import { requirePermission } from '../../actors/actor.ts';
import { actorOf } from '../../actors/routes.ts';
import { type Api, OK, Ok } from '../../api/schemas.ts';
import { ProfileAnswer } from '../../people/schemas.ts';
import type { OrganisingServices } from '../services.ts';
import { changeGroup, changeMember } from './changing.ts';
import { deleteMember } from './deleting.ts';
import { listGroups } from './groups.ts';
import { getMemberWithOwners, listMembers } from './list.ts';
import { issueRecovery } from './recovery.ts';
import { becomeFirstOrganiser } from './roles.ts';
import {
  GroupChange,
  GroupChanged,
  GroupList,
  IssuedRecovery,
  MemberAnswer,
  MemberChanges,
  MemberPage,
  MemberParams,
  MemberQuery,
  SetupInput,
} from './schemas.ts';

const tags = ['Console: members'];
const moderating = { permission: 'moderate' } as const;
const organising = { permission: 'organise' } as const;
const checked = { ...organising, access: 'recentlyVerified' } as const;

export function addMemberRoutes(api: Api, services: OrganisingServices): void {
  const { database, accounts } = services;
  const { queries } = database;

  api.post(
    '/me/organiser',
    {
      // Guesses are counted by address, since each sign-up would bring a new allowance.
      config: { permission: 'manage', access: 'recentlyVerified', isCeremony: true, isCostly: true },
      schema: {
        tags,
        operationId: 'becomeOrganiser',
        summary: 'Become the first organiser of a site that has none',
        body: SetupInput,
        response: { 200: ProfileAnswer },
      },
    },
    async (request) => ({
      profile: await becomeFirstOrganiser(services, actorOf(request), request.body.code),
    }),
  );

  api.get(
    '/admin/members',
    {
      config: moderating,
      schema: {
        tags,
        operationId: 'listMembers',
        summary: 'List or search the members and staff',
        querystring: MemberQuery,
        response: { 200: MemberPage },
      },
    },
    (request) => listMembers(services, actorOf(request), request.query),
  );

  api.get(
    '/admin/members/:id',
    {
      config: moderating,
      schema: {
        tags,
        operationId: 'getMember',
        summary: 'Read a member',
        params: MemberParams,
        response: { 200: MemberAnswer },
      },
    },
    async (request) => ({ member: await getMemberWithOwners(queries, actorOf(request), request.params.id) }),
  );

  api.patch(
    '/admin/members/:id',
    {
      config: moderating,
      schema: {
        tags,
        operationId: 'updateMember',
        summary: "Change a member's role, groups, name or credit limit, or suspend them",
        params: MemberParams,
        body: MemberChanges,
        response: { 200: MemberAnswer },
      },
    },
    async (request) => {
      const [actor, { params, body }] = [actorOf(request), request];
      if (body.role) {
        requirePermission(actor, 'organise');
        requireRecentCheck(signInOf(request));
      }
      return { member: (await changeMember(database, actor, params.id, body)).member };
    },
  );

  api.delete(
    '/admin/members/:id',
    {
      config: checked,
      schema: {
        tags,
        operationId: 'deleteMember',
        summary: "Delete a member's account for good. Their balance or debt goes to the mint",
        params: MemberParams,
        response: { 200: Ok },
      },
    },
    async (request) => {
      await deleteMember(services, actorOf(request), request.params.id);
      return OK;
    },
  );

  api.post(
    '/admin/members/:id/recovery',
    {
      config: checked,
      schema: {
        tags,
        operationId: 'issueRecovery',
        summary:
          'Make a recovery link for a lost passkey. It can take over the account, so its owner is told',
        params: MemberParams,
        response: { 200: IssuedRecovery },
      },
    },
    (request) =>
      issueRecovery(
        database,
        actorOf(request),
        request.params.id,
        webOriginsOf(accounts.settings.origins)[0],
      ),
  );

  api.get(
    '/admin/groups',
    {
      config: organising,
      schema: { tags, operationId: 'listGroups', summary: 'List the groups', response: { 200: GroupList } },
    },
    async () => ({ groups: await listGroups(queries) }),
  );

  api.patch(
    '/admin/groups',
    {
      config: organising,
      schema: {
        tags,
        operationId: 'changeGroup',
        summary: 'Add up to 500 people to a group, or take them out of it',
        body: GroupChange,
        response: { 200: GroupChanged },
      },
    },
    async (request) => ({ count: await changeGroup(database, actorOf(request), request.body) }),
  );
}
