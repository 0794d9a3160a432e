import { type Expression, type SqlBool, sql } from 'kysely';
import type { Dialect, Queries } from './dialect.ts';
import { identityOf, type Slot } from './prepared.ts';

const dialects = new WeakMap<object, Dialect>();

export function rememberDialect(queries: Queries, dialect: Dialect): void {
  dialects.set(identityOf(queries), dialect);
}

export function dialectOf(queries: Queries): Dialect {
  return dialects.get(identityOf(queries)) as Dialect;
}

/** `column in (…)` for a prepared statement, which must be the same for lists of any length. */
export function isAmong(
  queries: Queries,
  column: string,
  list: Slot<readonly number[]>,
): Expression<SqlBool> {
  return dialectOf(queries).isAmong(sql.ref(column), list, 'integer');
}
