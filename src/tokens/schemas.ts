import Type, { type Static } from 'typebox';
import { TOKEN_SCOPES } from '../actors/roles.ts';
import { Limit } from '../api/paging.ts';
import { Choice, IntegerOrNull, Time, WholeNumber } from '../api/schemas.ts';
import { TOKEN_LIMITS } from './limits.ts';

const { perPerson, nameCharacters, usualDays, mostDays } = TOKEN_LIMITS;

export const TOKEN_PAGE_SIZE = { usual: perPerson, most: perPerson };

const Scopes = Type.Array(Choice(TOKEN_SCOPES), {
  minItems: 1,
  maxItems: TOKEN_SCOPES.length,
  description: 'None includes another. `grant` is for organisers.',
});

export const NewToken = Type.Object({
  name: Type.String({ description: `What it is for. At most ${nameCharacters} characters.` }),
  scopes: Scopes,
  dailyLimit: Type.Optional(
    Type.Unsafe<number | string>({
      type: ['number', 'string'],
      description: 'The most that it may move in any 24 hours. Required with `pay` or `grant`.',
    }),
  ),
  days: Type.Optional(
    Type.Integer({ minimum: 1, maximum: mostDays, description: `How long it works. Default ${usualDays}.` }),
  ),
});
export type NewToken = Static<typeof NewToken>;

export const Token = Type.Object({
  id: Type.Integer(),
  name: Type.String(),
  scopes: Scopes,
  dailyLimit: Type.Unsafe<number | null>({ type: ['number', 'null'] }),
  limitLeft: Type.Optional(Type.Number({ description: 'Only with a `dailyLimit`: what is left of it now.' })),
  dateCreated: Time,
  dateExpires: Time,
  dateLastUsed: IntegerOrNull('Unix seconds, to the minute. `null` if it has never been used.'),
});
export type Token = Static<typeof Token>;

export const CreatedToken = Type.Object({
  ...Token.properties,
  token: Type.String({ description: 'Send it as `Authorization: Bearer`. It is given only this once.' }),
});
export type CreatedToken = Static<typeof CreatedToken>;

export const TokenParams = Type.Object({ id: WholeNumber("The token's id.") });

export const TokenPaging = Type.Object({
  limit: Limit(TOKEN_PAGE_SIZE),
  lastTokenID: Type.Optional(WholeNumber('Go on after this token.')),
});
export type TokenPaging = Static<typeof TokenPaging>;

export const TokenPage = Type.Object({
  tokens: Type.Array(Token),
  pagination: Type.Object({ lastTokenID: IntegerOrNull('`null` on an empty page.') }),
});
export type TokenPage = Static<typeof TokenPage>;
