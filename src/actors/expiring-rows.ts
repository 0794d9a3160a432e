import { nowSeconds } from '../base/time.ts';
import type { Queries } from '../database/dialect.ts';
import { dialectOf, isAmong } from '../database/dialect-of.ts';
import { prepared, type Slot } from '../database/prepared.ts';
import type { CredentialKind } from './actor.ts';

/** For a credential that holds until its row expires or is deleted. A deletion has to wait for this lock. */
export function lockUnexpiredIn(table: 'sessions' | 'tokens'): CredentialKind['lockValid'] {
  const select = (queries: Queries, ids: Slot<readonly number[]>) =>
    queries
      .selectFrom(table)
      .select(['id', 'expires_at'])
      .where(isAmong(queries, 'id', ids))
      [dialectOf(queries).deletionLock]();
  const lockAll = prepared(select);
  const lockFree = prepared((queries, ids: Slot<readonly number[]>) => select(queries, ids).skipLocked());
  return async ({ queries }, ids, skipLocked) => {
    const rows = await (skipLocked ? lockFree : lockAll)(queries, ids);
    const now = nowSeconds();
    return rows.filter(({ expires_at }) => expires_at > now).map(({ id }) => id);
  };
}
