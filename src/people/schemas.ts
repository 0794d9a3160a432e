import Type, { type Static } from 'typebox';
import { STAFF_ROLES } from '../actors/roles.ts';
import { Limit } from '../api/paging.ts';
import { Choice, IntegerOrNull, Named, TextOrNull, WholeNumber } from '../api/schemas.ts';
import { LANGUAGES, type Language } from '../base/languages.ts';

export const PEOPLE_PAGE_SIZE = { usual: 1000, most: 1000 };
export const SEARCH_SIZE = { usual: 25, most: 100 };
export const MAX_SEARCH_RESULTS = 1000;

/** From the narrowest to the widest. */
export const AUDIENCES = ['private', 'friends', 'public'] as const;
export type Audience = (typeof AUDIENCES)[number];

export const Person = Type.Object(
  {
    id: Type.Integer(),
    username: Type.String(),
    firstName: TextOrNull(),
    lastName: TextOrNull(),
    displayName: Type.String({
      description: 'The first and last name, else the sign-up name, else the username.',
    }),
    role: Type.Optional(Choice(STAFF_ROLES, 'Only for staff. Show it, since anyone can take their name.')),
    shared: Type.Optional(Type.Boolean({ description: 'Only for a shared account, and then `true`.' })),
    deleted: Type.Optional(
      Type.Boolean({
        description: 'Only for a party to a transaction who has left. Their username is then empty.',
      }),
    ),
  },
  { $id: 'Person' },
);
export type Person = Static<typeof Person>;

export const Profile = Type.Object(
  {
    ...Person.properties,
    relationship: Choice(
      ['me', 'none', 'friend', 'youRequested', 'theyRequested', 'blocked', 'unknown'],
      '`unknown` when signed out.',
    ),
    friendsCount: Type.Integer(),
    balance: Type.Optional(Type.Number({ description: "Only on one's own profile." })),
    creditLimit: Type.Optional(
      Type.Number({ description: 'Only from `GET /me`, and only if above 0: how far below 0 you may pay.' }),
    ),
    email: Type.Optional(TextOrNull("Only on one's own profile.")),
    phoneNumber: Type.Optional(TextOrNull("Only on one's own profile.")),
    language: Type.Optional(Choice(LANGUAGES, "Only on one's own profile, and only if it is set.")),
  },
  { $id: 'Profile' },
);
export type Profile = Static<typeof Profile>;
export type Relationship = Profile['relationship'];

export const ProfileAnswer = Type.Object({ profile: Named(Profile) });

export const ProfileChanges = Type.Object(
  {
    firstName: Type.Optional(TextOrNull('Up to 100 characters.')),
    lastName: Type.Optional(TextOrNull('Up to 100 characters.')),
    email: Type.Optional(TextOrNull('Private. Up to 254 characters.')),
    phoneNumber: Type.Optional(TextOrNull('Private. Up to 40 characters.')),
  },
  { description: 'An absent field is kept. `null` or blank text clears it.' },
);
export type ProfileChanges = Static<typeof ProfileChanges>;

const MaxAudience = Choice(AUDIENCES, 'No later transaction of yours gets a wider audience.');
const FriendsListAudience = Choice(AUDIENCES, 'To everyone else your list of friends is empty.');
const LIMIT_MEANING = 'The most that you can pay or approve unsigned in any 24 hours.';

export const Settings = Type.Object({
  maxAudience: MaxAudience,
  friendsListAudience: FriendsListAudience,
  unsignedDailyLimit: Type.Unsafe<number | null>({ type: ['number', 'null'], description: LIMIT_MEANING }),
  language: Type.Optional(Choice(LANGUAGES, "The web app's language. Without one, it follows the browser.")),
});
export type Settings = Static<typeof Settings>;

export const SettingsChanges = Type.Object(
  {
    maxAudience: Type.Optional(MaxAudience),
    friendsListAudience: Type.Optional(FriendsListAudience),
    unsignedDailyLimit: Type.Optional(
      Type.Unsafe<number | string | null>({
        type: ['number', 'string', 'null'],
        description: `${LIMIT_MEANING} Raising it, or clearing it with \`null\`, needs a passkey check from the last 5 minutes.`,
      }),
    ),
    language: Type.Optional(
      Type.Unsafe<Language | null>({
        type: ['string', 'null'],
        enum: [...LANGUAGES, null],
        description: "The web app's language, or `null` to follow the browser. A shared account has none.",
      }),
    ),
  },
  { description: 'An absent field is kept.' },
);
export type SettingsChanges = Static<typeof SettingsChanges>;

export const UserParams = Type.Object({ userID: WholeNumber("The person's id.") });

export const RelationshipChange = Type.Object({
  relationship: Choice(
    ['friend', 'none', 'blocked'],
    '`friend` asks, or accepts their request. `none` withdraws, declines, unfriends or unblocks.',
  ),
  expected: Type.Optional(
    Choice(
      ['none', 'friend', 'youRequested', 'theyRequested', 'blocked'],
      'The relationship that the person was shown. If it is now another, and not already the wished one, nothing changes and the answer is 409 `relationship_changed`.',
    ),
  ),
});
export type RelationshipChange = Static<typeof RelationshipChange>;
export type RelationshipWish = RelationshipChange['relationship'];

export const PeoplePaging = Type.Object({
  limit: Limit(PEOPLE_PAGE_SIZE),
  lastUserID: Type.Optional(WholeNumber('Go on after this person.')),
});
export type PeoplePaging = Static<typeof PeoplePaging>;

export const OrderedPeoplePaging = Type.Object({
  ...PeoplePaging.properties,
  order: Type.Optional(Choice(['id', 'name'], 'Default `id`. `name` is by display name, and then by id.')),
  lastDisplayName: Type.Optional(
    Type.String({
      description:
        'Required with `order=name` and `lastUserID`: the name that this person had on the page before.',
    }),
  ),
});
export type OrderedPeoplePaging = Static<typeof OrderedPeoplePaging>;

export const FriendRequestQuery = Type.Object({
  direction: Type.Optional(Choice(['incoming', 'outgoing'], 'Default `incoming`.')),
  ...OrderedPeoplePaging.properties,
});
export type FriendRequestQuery = Static<typeof FriendRequestQuery>;

const People = Type.Array(Named(Person));
const pagination = Type.Object({ lastUserID: IntegerOrNull('`null` on an empty page.') });

export const FriendsPage = Type.Object({ friends: People, pagination });
export type FriendsPage = Static<typeof FriendsPage>;

export const PeoplePage = Type.Object({ people: People, pagination });
export type PeoplePage = Static<typeof PeoplePage>;

export const SearchQuery = Type.Object({
  query: Type.String({
    maxLength: 2000,
    description: 'Words of a name or a username, in any order. Each may be cut short, or have one slip.',
  }),
  limit: Limit(SEARCH_SIZE),
  lastUserID: Type.Optional(WholeNumber('Go on after this person, who must still match.')),
});
export type SearchQuery = Static<typeof SearchQuery>;

export const SearchPage = Type.Object({
  profiles: People,
  pagination: Type.Object({
    ...pagination.properties,
    hasMore: Type.Boolean({
      description: `More people match. Only the first ${MAX_SEARCH_RESULTS} can be read: the page after them is empty.`,
    }),
  }),
});
export type SearchPage = Static<typeof SearchPage>;
