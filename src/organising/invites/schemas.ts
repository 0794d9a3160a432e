import Type, { type Static } from 'typebox';
import { DEFAULT_INVITE_DAYS, MAX_INVITE_DAYS, MAX_INVITE_USES } from '../../accounts/users/invites.ts';
import { Limit } from '../../api/paging.ts';
import { Choice, IntegerOrNull, Named, TextOrNull, Time, WholeNumber } from '../../api/schemas.ts';
import { Person } from '../../people/schemas.ts';
import { MAX_ROSTER_PEOPLE } from '../roster/limits.ts';

export const INVITE_PAGE_SIZE = { usual: 50, most: 100 };
export const MAX_INVITES_AT_ONCE = 1000;
export const MAX_JOINED_SHOWN = 50;

const INVITE_STATES = ['open', 'used', 'revoked', 'expired'] as const;
export type InviteState = (typeof INVITE_STATES)[number];

export const Days = (usual: number) =>
  Type.Optional(
    Type.Integer({
      minimum: 1,
      maximum: MAX_INVITE_DAYS,
      description: `How long it works. Default ${usual}.`,
    }),
  );

export const InviteLink = TextOrNull('`null` without a code, and on a site with no web address.');

export const NewInvites = Type.Object({
  count: Type.Optional(Type.Integer({ minimum: 1, maximum: MAX_INVITES_AT_ONCE, description: 'Default 1.' })),
  uses: Type.Optional(
    Type.Integer({ minimum: 1, maximum: MAX_INVITE_USES, description: 'How many each admits. Default 1.' }),
  ),
  days: Days(DEFAULT_INVITE_DAYS),
  group: Type.Optional(Type.String({ description: 'Whoever joins is put into it.' })),
});
export type NewInvites = Static<typeof NewInvites>;

const CardHolder = Type.Object({
  firstName: Type.String(),
  lastName: TextOrNull(),
  username: Type.String({ description: 'A suggestion.' }),
});

export const Invite = Type.Object(
  {
    id: Type.Integer(),
    state: Choice(INVITE_STATES),
    code: TextOrNull(
      'Only while it is open. It is unknown if the command line made it, or the session secret has changed.',
    ),
    link: InviteLink,
    uses: Type.Integer({ description: 'How many it admits in all.' }),
    usesLeft: Type.Integer({ description: '0 unless it is open.' }),
    group: TextOrNull(),
    card: Type.Optional(CardHolder),
    dateCreated: IntegerOrNull('Unix seconds. Unknown for an invite from before the console.'),
    dateExpires: Time,
    joined: Type.Array(Named(Person), { description: `The first ${MAX_JOINED_SHOWN}, without the deleted.` }),
    joinedCount: Type.Integer(),
  },
  { $id: 'Invite', description: 'With `card`, it is for one person on a roster.' },
);
export type Invite = Static<typeof Invite>;

export const InviteList = Type.Object({ invites: Type.Array(Named(Invite)) });
export const InviteParams = Type.Object({ id: WholeNumber("The invite's id.") });

export const InviteQuery = Type.Object({
  kind: Type.Optional(
    Choice(['card', 'link'], 'A card is for one person on a roster, and a link for anyone.'),
  ),
  group: Type.Optional(Type.String({ description: 'Exactly as the invite has it.' })),
  limit: Limit(INVITE_PAGE_SIZE),
  lastInviteID: Type.Optional(WholeNumber('Go on with those older than this one.')),
});
export type InviteQuery = Static<typeof InviteQuery>;

export const InvitePage = Type.Object({
  ...InviteList.properties,
  pagination: Type.Object({ lastInviteID: IntegerOrNull('`null` on an empty page.') }),
});
export type InvitePage = Static<typeof InvitePage>;

export const InviteIds = Type.Object({
  inviteIDs: Type.Array(WholeNumber("An invite's id."), { maxItems: MAX_ROSTER_PEOPLE }),
});
export const Revoked = Type.Object({ count: Type.Integer({ description: 'How many were still open.' }) });

const Card = Type.Object({
  id: Type.Integer({ description: "The invite's id." }),
  ...CardHolder.properties,
  group: TextOrNull(),
  code: Type.String(),
  link: InviteLink,
  dateExpires: Time,
});
export type Card = Static<typeof Card>;

export const CardQuery = Type.Object({
  group: Type.Optional(Type.String({ description: 'Exactly as the cards have it.' })),
});

export const OpenCards = Type.Object({
  cards: Type.Array(Card, {
    description: `The newest ${MAX_ROSTER_PEOPLE} at most, in the order of their rosters.`,
  }),
  count: Type.Integer({ description: 'With those beyond that limit, and those whose code is unknown.' }),
});
export type OpenCards = Static<typeof OpenCards>;

export const CardGroups = Type.Object({
  groups: Type.Array(Type.Object({ name: TextOrNull(), count: Type.Integer() }), { description: 'By name.' }),
});
export type CardGroups = Static<typeof CardGroups>;

export const InviteCode = Type.Object({ invite: Type.String({ maxLength: 2000, description: 'Its code.' }) });

export const InviteWelcome = Type.Object({
  state: Choice(['open', 'used', 'unknown'], '`unknown` if it is mistyped, revoked or expired.'),
  group: Type.Optional(Type.String()),
  card: Type.Optional(CardHolder),
});
export type InviteWelcome = Static<typeof InviteWelcome>;
