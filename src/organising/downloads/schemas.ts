import Type, { type Static } from 'typebox';
import { StatementQuery } from '../../payments/statement/schemas.ts';

export const BalancesQuery = Type.Object({
  group: Type.Optional(Type.String({ description: 'Default: everyone, with staff.' })),
  separator: StatementQuery.properties.separator,
});
export type BalancesQuery = Static<typeof BalancesQuery>;

export const MovementsQuery = Type.Object({
  ...StatementQuery.properties,
  from: Type.Optional(
    Type.String({ description: 'The first day, like `2026-09-01`. Default: since the start.' }),
  ),
});
export type MovementsQuery = Static<typeof MovementsQuery>;

export const BackupFile = {
  description: 'The file that `tessera backup` writes and `tessera restore` loads.',
  content: { 'application/gzip': { schema: Type.Unsafe<unknown>({ type: 'string', format: 'binary' }) } },
};
