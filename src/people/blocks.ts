// A block is one-way, and its effects are mutual. It is changed and relied on under both ledger accounts' locks.

import { expressionBuilder, sql } from 'kysely';
import type { Actor } from '../actors/actor.ts';
import { ApiError } from '../api/errors.ts';
import { nowSeconds } from '../base/time.ts';
import type { Queries } from '../database/dialect.ts';
import { dialectOf, isAmong } from '../database/dialect-of.ts';
import { type Given, prepared, type Slot } from '../database/prepared.ts';
import type { Tables } from '../database/tables.ts';
import { unknownPerson } from './persons.ts';

export const MAX_BLOCKS = 10_000;

const eb = expressionBuilder<Tables, never>();

/** A subquery for the ids of everyone whom the user has blocked. */
export function blockedIds(userId: Given<number>) {
  return eb.selectFrom('blocks').select('blocked_id as id').where('blocker_id', '=', userId);
}

/** A subquery for the ids of everyone with whom the user has a block, whoever made it. */
export function blockedEitherWay(userId: Given<number>) {
  const blockers = eb.selectFrom('blocks').select('blocker_id as id').where('blocked_id', '=', userId);
  // Given a bare UNION after IN, MariaDB runs it again for every row of the outer table.
  return eb.selectFrom(blockedIds(userId).unionAll(blockers).as('blocked')).select('blocked.id');
}

const selectBlocksBy = (queries: Queries, userIds: Slot<readonly number[]>) =>
  queries
    .selectFrom('blocks')
    .select(['blocker_id', 'blocked_id'])
    .where(isAmong(queries, 'blocker_id', userIds));
const selectAmongTwo = prepared((queries, userIds: Slot<readonly number[]>) =>
  selectBlocksBy(queries, userIds).where(isAmong(queries, 'blocked_id', userIds)),
);
// `+ 0` stops the planner from probing the index for every possible pair of a large batch.
const selectAmongMany = prepared((queries, userIds: Slot<readonly number[]>) =>
  selectBlocksBy(queries, userIds).where(dialectOf(queries).isAmong(sql`blocked_id + 0`, userIds, 'integer')),
);

/** The blocks within a group of people. */
export class Blocks {
  readonly #pairs: ReadonlySet<string>;

  private constructor(pairs: string[]) {
    this.#pairs = new Set(pairs);
  }

  static async among(queries: Queries, userIds: readonly number[]): Promise<Blocks> {
    if (userIds.length === 0) return new Blocks([]);
    const rows = await (userIds.length > 2 ? selectAmongMany : selectAmongTwo)(queries, userIds);
    return new Blocks(rows.map((row) => `${row.blocker_id} ${row.blocked_id}`));
  }

  has(blockerId: number, blockedId: number): boolean {
    return this.#pairs.has(`${blockerId} ${blockedId}`);
  }

  /** The refusal that the viewer gets if the two have a block. Someone who is blocked is told that there is no such person. */
  refusalOf(viewerId: number, otherId: number, field?: string): ApiError | undefined {
    if (this.has(otherId, viewerId)) return unknownPerson(otherId, field);
    if (!this.has(viewerId, otherId)) return undefined;
    return new ApiError(403, 'user_blocked', 'You have blocked this person. Unblock them first.', field);
  }

  /** As `refusalOf`. Acting for a shared account gets nobody past a block of their own, so read the member's too. */
  refusalFor(
    { accountId, memberId = accountId }: Pick<Actor, 'accountId' | 'memberId'>,
    otherId: number,
    field?: string,
  ): ApiError | undefined {
    return this.refusalOf(accountId, otherId, field) ?? this.refusalOf(memberId, otherId, field);
  }
}

/** Those with whom the member who acts for a shared account has a block. Without a member, it reads nothing. */
export async function findOwnBlocks(queries: Queries, memberId: number | undefined): Promise<Set<number>> {
  if (memberId === undefined) return new Set();
  const rows = await queries.selectFrom(blockedEitherWay(memberId).as('own')).select('id').execute();
  return new Set(rows.map(({ id }) => id));
}

/** Says whether the viewer has blocked the other, and throws a 404 if it is the other way round. */
export async function checkInSight(
  queries: Queries,
  viewerId: number | undefined,
  otherId: number,
  field?: string,
): Promise<{ isBlocked: boolean }> {
  if (viewerId === undefined || viewerId === otherId) return { isBlocked: false };
  const blocks = await Blocks.among(queries, [viewerId, otherId]);
  if (blocks.has(otherId, viewerId)) throw unknownPerson(otherId, field);
  return { isBlocked: blocks.has(viewerId, otherId) };
}

export async function addBlock(queries: Queries, blockerId: number, blockedId: number): Promise<void> {
  const { count } = await queries
    .selectFrom('blocks')
    .select(({ fn }) => fn.countAll<number>().as('count'))
    .where('blocker_id', '=', blockerId)
    .executeTakeFirstOrThrow();
  if (count >= MAX_BLOCKS)
    throw new ApiError(409, 'too_many_blocks', `You can block at most ${MAX_BLOCKS} people.`).withParams({
      max: MAX_BLOCKS,
    });
  const row = { blocker_id: blockerId, blocked_id: blockedId, created_at: nowSeconds() };
  await queries.insertInto('blocks').values(row).execute();
}

export async function removeBlock(queries: Queries, blockerId: number, blockedId: number): Promise<void> {
  await queries
    .deleteFrom('blocks')
    .where('blocker_id', '=', blockerId)
    .where('blocked_id', '=', blockedId)
    .execute();
}
