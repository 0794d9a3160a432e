// Reads the transactions of a feed's page.
import { sql } from 'kysely';
import { distinctValues } from '../../base/lists.ts';
import type { Queries } from '../../database/dialect.ts';
import { dialectOf, isAmong } from '../../database/dialect-of.ts';
import { prepared, type Slot } from '../../database/prepared.ts';
import { together } from '../../database/transaction.ts';
import { findParties } from '../../people/persons.ts';
import type { Transaction } from '../schemas.ts';
import { byIdsOf, presentRow, selectVisibleRows } from '../transactions/reading.ts';
import type { Side } from '../transactions/rows.ts';
import type { Activity } from './activity.ts';
import { findPartiesOfPage } from './parties.ts';
import type { Circle } from './sources.ts';

interface Wanted {
  transferIds: number[];
  /** Those of the parties who are the viewer's friends, and those who have a block with the viewer. */
  friendIds: number[];
  blockedIds: number[];
}

const selectPage = prepared((queries, viewerId: Slot<number>, wanted: Slot<Wanted>) => {
  // `+ 0` stops MySQL from weighing the indexes by party for every id, which takes longer than the read does.
  const isAmongIds = (side: Side, ids: Slot<number[]>) =>
    dialectOf(queries).isAmong(sql`${sql.ref(side)} + 0`, ids, 'integer');
  return selectVisibleRows(queries, viewerId, {
    isFriend: (side) => isAmongIds(side, wanted.field('friendIds')),
    // On MySQL, whether an id is in an empty list is unknown, and so would its plain negation be.
    hasNoBlock: (side) => sql`((${isAmongIds(side, wanted.field('blockedIds'))}) is not true)`,
  }).where(isAmong(queries, 'transfer_id', wanted.field('transferIds')));
});

/** Those that the viewer may see, the latest first. */
export async function readTransactions(
  queries: Queries,
  viewerId: number,
  circle: Circle,
  activity: readonly Activity[],
): Promise<Transaction[]> {
  const partyIds = distinctValues(activity, ['user_id', 'other_id']);
  const [rows, parties] = await together([
    selectPage(queries, viewerId, {
      transferIds: activity.map(({ transfer_id }) => transfer_id),
      friendIds: partyIds.filter((id) => circle.friendIds.has(id)),
      blockedIds: partyIds.filter((id) => circle.blockedIds.has(id)),
    }),
    findPartiesOfPage(queries, partyIds),
  ]);
  const standIns = await findParties(queries, byIdsOf(rows, viewerId));
  const people = standIns.size === 0 ? parties : new Map([...parties, ...standIns]);
  rows.sort((left, right) => Number(right.transfer_id) - Number(left.transfer_id));
  return rows.map((row) => presentRow(row, viewerId, people));
}
