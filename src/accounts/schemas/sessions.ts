import Type, { type Static } from 'typebox';
import { IntegerOrNull, TextOrNull, Time, WholeNumber } from '../../api/schemas.ts';

export const Session = Type.Object({
  id: Type.Integer(),
  current: Type.Boolean({ description: "Whether it is the caller's own." }),
  device: TextOrNull('Such as `Safari on iOS`, from the User-Agent header.'),
  passkeyID: IntegerOrNull('The passkey that it was made with. `null` for a recovery that is under way.'),
  dateCreated: Time,
  dateLastUsed: Type.Integer({ description: 'Unix seconds, to the minute.' }),
});
export type Session = Static<typeof Session>;

export const SessionList = Type.Object({ sessions: Type.Array(Session) });
export const SessionParams = Type.Object({ id: WholeNumber("The sign-in's id.") });

export const Ended = Type.Object({
  ok: Type.Literal(true),
  signedOut: Type.Boolean({ description: "Whether the caller's own sign-in has ended with this." }),
});
export type Ended = Static<typeof Ended>;
