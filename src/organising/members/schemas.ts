import Type, { type Static } from 'typebox';
import { ROLES } from '../../actors/roles.ts';
import { Limit } from '../../api/paging.ts';
import { Choice, IntegerOrNull, Named, TextOrNull, Time, WholeNumber } from '../../api/schemas.ts';
import { Person } from '../../people/schemas.ts';

export const MEMBER_PAGE_SIZE = { usual: 50, most: 500 };
export const MAX_GROUPS_EACH = 20;

const ForOrganisers = Type.Object({
  balance: Type.Number(),
  groups: Type.Array(Type.String()),
  creditLimit: Type.Unsafe<number | null>({
    type: ['number', 'null'],
    description: "`null` if the site's applies.",
  }),
  passkeysCount: Type.Integer(),
  dateCreated: Time,
  dateLastSignIn: IntegerOrNull('Unix seconds.'),
  inviteID: IntegerOrNull('The invite with which they joined.'),
  suspended: Type.Boolean({ description: 'Moderators get it too, where it is `true`.' }),
});

const Member = Type.Object(
  {
    ...Person.properties,
    ...Type.Partial(ForOrganisers).properties,
    confederate: Type.Optional(
      Type.Boolean({
        description: "Only of a study's scripted account, and then `true`. Moderators get it too.",
      }),
    ),
    owners: Type.Optional(
      Type.Array(Named(Person), {
        description: 'Only of a shared account that is read by its id. Moderators get it too.',
      }),
    ),
  },
  { description: 'A `Person`. Organisers get all of the other fields.' },
);
export type Member = Static<typeof Member>;

export const MemberAnswer = Type.Object({ member: Member });
export const MemberParams = Type.Object({ id: WholeNumber("The person's id.") });

export const MemberQuery = Type.Object({
  query: Type.Optional(
    Type.String({
      maxLength: 2000,
      description: 'Words of a name or a username. The best 1,000 matches count.',
    }),
  ),
  group: Type.Optional(Type.String()),
  only: Type.Optional(
    Choice(
      ['staff', 'suspended', 'overdrawn', 'shared'],
      '`overdrawn`, a debt beyond the credit limit, is for organisers.',
    ),
  ),
  order: Type.Optional(
    Choice(['id', 'newest', 'name', 'richest', 'poorest'], 'Default `id`. The last two are for organisers.'),
  ),
  limit: Limit(MEMBER_PAGE_SIZE),
  lastUserID: Type.Optional(WholeNumber('Go on after this person, from where they stand now.')),
});
export type MemberQuery = Static<typeof MemberQuery>;

export const MemberPage = Type.Object({
  members: Type.Array(Member),
  pagination: Type.Object({ lastUserID: IntegerOrNull('`null` on an empty page.') }),
});
export type MemberPage = Static<typeof MemberPage>;

export const MemberChanges = Type.Object(
  {
    role: Type.Optional(Choice(ROLES, 'Needs a passkey check from the last 5 minutes.')),
    groups: Type.Optional(
      Type.Array(Type.String(), { description: `All of their groups: up to ${MAX_GROUPS_EACH}.` }),
    ),
    suspended: Type.Optional(
      Type.Boolean({ description: 'All that a moderator may change, and not for staff.' }),
    ),
    firstName: Type.Optional(TextOrNull('Up to 100 characters.')),
    lastName: Type.Optional(TextOrNull('Up to 100 characters.')),
    creditLimit: Type.Optional(
      Type.Unsafe<number | string | null>({
        type: ['number', 'string', 'null'],
        description: "How far below zero their payments may take them. With `null`, the site's applies.",
      }),
    ),
  },
  { description: 'An absent field is kept. All of the changes happen, or none.' },
);
export type MemberChanges = Static<typeof MemberChanges>;

export const IssuedRecovery = Type.Object({
  code: Type.String({ description: 'Whoever has it can take over the account. It works once.' }),
  link: TextOrNull('`null` on a site with no web address.'),
  dateExpires: Time,
});
export type IssuedRecovery = Static<typeof IssuedRecovery>;

export const GroupList = Type.Object({
  groups: Type.Array(Type.Object({ name: Type.String(), count: Type.Integer() }), {
    description: 'By name.',
  }),
});
export type GroupList = Static<typeof GroupList>;

export const GroupChange = Type.Object({
  group: Type.String({ description: 'Up to 50 characters. Letter case does not matter.' }),
  action: Choice(['add', 'remove']),
  userIDs: Type.Array(WholeNumber("A person's id."), { maxItems: MEMBER_PAGE_SIZE.most }),
});
export type GroupChange = Static<typeof GroupChange>;

export const GroupChanged = Type.Object({ count: Type.Integer({ description: 'How many joined or left.' }) });

export const SetupInput = Type.Object({
  code: Type.String({ description: 'The setting `SETUP_CODE`, or the code that the terminal shows.' }),
});
