import Type, { type Static } from 'typebox';
import { SIGN_UP_MODES } from '../../accounts/schemas/ceremonies.ts';
import { Choice } from '../../api/schemas.ts';
import { LANGUAGES } from '../../base/languages.ts';
import { AmountFromZero } from '../../payments/schemas.ts';

const others = {
  name: Type.String({ maxLength: 200, description: 'One line.' }),
  currencyName: Type.String({ maxLength: 32, description: 'One line.' }),
  currencySign: Type.String({ maxLength: 32, description: 'One line.' }),
  signUp: Choice(SIGN_UP_MODES),
  oversight: Type.Boolean({ description: 'Organisers see, for good, the transactions made while it is on.' }),
  sharedDevices: Type.Boolean({
    description: 'Every sign-in ends with the browser, or after 15 idle minutes.',
  }),
  sharedAccounts: Type.Boolean({ description: 'Whether members can open new shared accounts.' }),
  shop: Type.Boolean({ description: 'Whether members can list and buy items.' }),
  defaultLanguage: Choice(LANGUAGES, "The web app's language for a browser that asks for none of these."),
};

export const ConsoleSettings = Type.Object({
  ...others,
  startingBalance: Type.Number(),
  creditLimit: Type.Number({ description: 'How far below zero a payment may take a balance.' }),
  locked: Type.Array(Type.String(), { description: "Those that the server's environment sets, which win." }),
});
export type ConsoleSettings = Static<typeof ConsoleSettings>;

export const ConsoleSettingsChanges = Type.Partial(
  Type.Object({ ...others, startingBalance: AmountFromZero, creditLimit: AmountFromZero }),
  { description: 'An absent field is kept. So is a locked one, whatever is sent.' },
);
export type ConsoleSettingsChanges = Static<typeof ConsoleSettingsChanges>;
