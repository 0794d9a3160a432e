import { type Expression, type SqlBool, sql } from 'kysely';
import type { Dialect, Queries } from './dialect.ts';
import { identityOf, type Slot } from './prepared.ts';
import type { Tables } from './tables.ts';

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

/** Stands for the table's name after `from` or `join`, and has its rows read through this index. */
export function throughIndex<Table extends keyof Tables>(
  queries: Queries,
  table: Table,
  index: string,
): Table {
  // Kysely takes SQL in that place, but its types ask for an alias, which MySQL does not allow after a hint.
  return (dialectOf(queries).forceIndex?.(table, index) ?? table) as Table;
}
