import Type, { type Static } from 'typebox';
import { IntegerOrNull } from '../../api/schemas.ts';

export const RecoveryInput = Type.Object({
  username: Type.String(),
  code: Type.String({ maxLength: 200, description: 'Letter case, spaces and dashes do not matter.' }),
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
