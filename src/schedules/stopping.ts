import type { Queries } from '../database/dialect.ts';

/** For when a member may no longer pay or ask for a shared account. Hold that account's lock. */
export async function stopOrdersOfMember(
  _queries: Queries,
  _accountId: number,
  _memberId: number,
): Promise<void> {}
