import Type, { type Static } from 'typebox';
import { IntegerOrNull } from '../../api/schemas.ts';
import { SharedWish } from './sessions.ts';

export const RecoveryInput = Type.Object({
  username: Type.String(),
  code: Type.String({ maxLength: 200, description: 'Letter case, spaces and dashes do not matter.' }),
  retryKey: Type.Optional(
    Type.String({
      minLength: 16,
      maxLength: 200,
      description:
        'Random text. If the answer is lost, the same code with the same key gives the same cookie again, for as long as that recovery lasts.',
    }),
  ),
  shared: Type.Optional(SharedWish),
});
export type RecoveryInput = Static<typeof RecoveryInput>;

export const Recovering = Type.Object({ ok: Type.Literal(true), username: Type.String() });
export type Recovering = Static<typeof Recovering>;

export const RecoveryCodes = Type.Object({
  codes: Type.Array(Type.String(), { description: 'Shown this once.' }),
});

export const RecoveryStatus = Type.Object({
  remaining: Type.Integer(),
  dateCreated: IntegerOrNull('Unix seconds. `null` if none is left.'),
});
export type RecoveryStatus = Static<typeof RecoveryStatus>;
