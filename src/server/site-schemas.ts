import Type, { type Static } from 'typebox';

export const Site = Type.Object({
  currency: Type.Object({ name: Type.String(), sign: Type.String() }),
  origins: Type.Array(Type.String(), { description: 'The web addresses at which passkeys work.' }),
  signedIn: Type.Boolean({
    description: 'Whether the caller is. A page can ask this without causing a 401.',
  }),
});
export type Site = Static<typeof Site>;
