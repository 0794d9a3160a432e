import Type, { type Static } from 'typebox';
import { SIGN_UP_MODES } from '../accounts/schemas/ceremonies.ts';
import { SharedSecondsLeft, SignedOutReason } from '../accounts/schemas/sessions.ts';
import { Choice, TextOrNull } from '../api/schemas.ts';
import { LANGUAGES } from '../base/languages.ts';
import { WEBHOOK_RULES } from '../outbound/limits.ts';
import { JoinedStudy } from '../studies/joining/schemas.ts';

export const Site = Type.Object({
  name: Type.String(),
  currency: Type.Object({ name: Type.String(), sign: Type.String() }),
  origins: Type.Array(Type.String(), { description: 'The web addresses at which passkeys work.' }),
  rpId: Type.String(),
  signUp: Choice(SIGN_UP_MODES),
  oversight: Type.Boolean({
    description: 'Whether organisers will see a transaction that is made now. Say so wherever one is made.',
  }),
  sharedDevices: Type.Boolean({
    description: 'Whether every sign-in ends with the browser, or after 15 idle minutes.',
  }),
  sharedAccounts: Type.Boolean({ description: 'Whether members can open new shared accounts.' }),
  shop: Type.Boolean({ description: 'Whether members can list and buy items.' }),
  defaultLanguage: Choice(LANGUAGES, "The web app's language for a browser that asks for none of these."),
  webhooks: Choice(WEBHOOK_RULES, 'Who may have webhooks.'),
  pushKey: Type.Optional(
    Type.String({ description: 'The `applicationServerKey` for Web Push, in base64url. The demo has none.' }),
  ),
  attachment: TextOrNull(
    "`platform` or `cross-platform`, if the site or a participant's arm asks for only one kind of passkey.",
  ),
  userVerification: Choice(
    ['required', 'preferred', 'discouraged'],
    "Whether the site asks for a PIN, a fingerprint or a face. A study's arm can differ from it.",
  ),
  unsignedDailyLimit: Type.Unsafe<number | null>({
    type: ['number', 'null'],
    description:
      "The operator's ceiling on what anyone may pay unsigned in 24 hours, if there is one. For a study's participant, their arm's if that is lower.",
  }),
  hasAccounts: Type.Boolean({
    description:
      'If not, the server may be on the wrong database, so tell no browser to forget an unknown passkey.',
  }),
  hasOrganiser: Type.Boolean({ description: 'If not, the set-up code makes a member the first.' }),
  demo: Type.Boolean({
    description:
      'Whether this is a demo with made-up people. A real site may share its host, so tell no browser to forget an unknown passkey.',
  }),
  touring: Type.Optional(
    Type.Boolean({ description: 'Only in the demo: the caller has asked to look at the console.' }),
  ),
  signedIn: Type.Boolean({
    description: 'Whether the caller is. A page can ask this without causing a 401.',
  }),
  recovering: Type.Boolean({
    description: 'Whether the caller has used a recovery code, and can now add a passkey.',
  }),
  sharedSecondsLeft: Type.Optional(SharedSecondsLeft),
  signedOutReason: Type.Optional(SignedOutReason),
  study: Type.Optional(
    Type.Object(JoinedStudy.properties, {
      description: "Only for a study's participant. Until they have an account, they need no invite.",
    }),
  ),
});
export type Site = Static<typeof Site>;
