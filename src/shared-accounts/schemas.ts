import Type, { type Static } from 'typebox';
import { ACCOUNT_ROLES, STAFF_ROLES } from '../actors/roles.ts';
import { Limit } from '../api/paging.ts';
import { Choice, IntegerOrNull, WholeNumber } from '../api/schemas.ts';
import { Person } from '../people/schemas.ts';
import { SHARED_ACCOUNT_LIMITS } from './limits.ts';

// One page holds them all, unless the caller asks for fewer.
const { membersPerAccount, membershipsPerPerson } = SHARED_ACCOUNT_LIMITS;
export const MEMBER_PAGE_SIZE = { usual: membersPerAccount, most: membersPerAccount };
export const ACCOUNT_PAGE_SIZE = { usual: membershipsPerPerson, most: membershipsPerPerson };

const ROLE_MEANING = 'An owner does everything, a spender pays and asks, and a viewer only reads.';
const LIMIT_MEANING = 'The most that a spender may pay in any 24 hours, signed or not.';

const Membership = Type.Object({
  role: Choice(ACCOUNT_ROLES, ROLE_MEANING),
  dailyLimit: Type.Unsafe<number | null>({
    type: ['number', 'null'],
    description: `${LIMIT_MEANING} \`null\` if there is none.`,
  }),
});

const SharedAccount = Type.Object(
  {
    ...Person.properties,
    ...Membership.properties,
    balance: Type.Number(),
    unreadCount: Type.Integer({ description: 'Of its notifications. It stops at 10,000.' }),
    limitLeft: Type.Optional(
      Type.Number({ description: 'Only with a `dailyLimit`: what is left of it now.' }),
    ),
    suspended: Type.Optional(Type.Boolean({ description: 'Only while nobody can act for it.' })),
  },
  { description: 'A `Person`, with your place in it.' },
);
export type SharedAccount = Static<typeof SharedAccount>;

export const SharedAccountAnswer = Type.Object({ account: SharedAccount });

export const NewSharedAccount = Type.Object({
  username: Type.String({
    description: 'As at sign-up. It cannot be changed, and no person can have it too.',
  }),
  name: Type.String({ description: '1 to 100 characters.' }),
});
export type NewSharedAccount = Static<typeof NewSharedAccount>;

export const SharedAccountPaging = Type.Object({
  limit: Limit(ACCOUNT_PAGE_SIZE),
  lastAccountID: Type.Optional(WholeNumber('Go on after this account.')),
});
export type SharedAccountPaging = Static<typeof SharedAccountPaging>;

export const SharedAccountPage = Type.Object({
  accounts: Type.Array(SharedAccount),
  pagination: Type.Object({ lastAccountID: IntegerOrNull('`null` on an empty page.') }),
});
export type SharedAccountPage = Static<typeof SharedAccountPage>;

const AccountMember = Type.Object(
  {
    ...Person.properties,
    ...Membership.properties,
    staffRole: Type.Optional(Choice(STAFF_ROLES, 'What a `Person` has as `role`.')),
  },
  { description: 'A `Person`, with their place in the shared account.' },
);
export type AccountMember = Static<typeof AccountMember>;

export const AccountMemberPaging = Type.Object({
  limit: Limit(MEMBER_PAGE_SIZE),
  lastUserID: Type.Optional(WholeNumber('Go on after this person.')),
});
export type AccountMemberPaging = Static<typeof AccountMemberPaging>;

export const AccountMemberPage = Type.Object({
  members: Type.Array(AccountMember),
  pagination: Type.Object({ lastUserID: IntegerOrNull('`null` on an empty page.') }),
});
export type AccountMemberPage = Static<typeof AccountMemberPage>;

export const MembershipChange = Type.Object({
  role: Membership.properties.role,
  dailyLimit: Type.Optional(
    Type.Unsafe<number | string | null>({
      type: ['number', 'string', 'null'],
      description: `${LIMIT_MEANING} If it is absent a spender keeps theirs, and \`null\` clears it.`,
    }),
  ),
});
export type MembershipChange = Static<typeof MembershipChange>;

export const AccountParams = Type.Object({ id: WholeNumber("The shared account's id.") });

export const AccountMemberParams = Type.Object({
  ...AccountParams.properties,
  userID: WholeNumber("The person's id."),
});
