import type { Actor } from '../../actors/actor.ts';
import type { Throttle } from '../../api/heavy-reads.ts';
import { rowsToRead } from '../../api/paging.ts';
import type { Queries } from '../../database/dialect.ts';
import { type ItemPage, type ItemQuery, SHOP_PAGE_SIZE } from '../schemas.ts';
import { type ItemRow, selectOffered, toItems } from './reading.ts';
import { conditionsFor } from './search-text.ts';

// No index finds a part of a word. So a search of the whole shop is a heavy read, which goes through the ids in steps.
const IDS_PER_STEP = 2000;
const MAX_STEPS_PER_CALL = 100;

type Matches = ReturnType<typeof selectOffered>;

interface Found {
  rows: ItemRow[];
  /** Only if older items are still to be searched, though the page is not full. */
  stoppedAt?: number;
}

/** The newest first. */
export async function listItems(
  queries: Queries,
  actor: Actor,
  { sellerID, query = '', limit, lastItemID = Number.MAX_SAFE_INTEGER }: ItemQuery,
  throttle: Throttle,
): Promise<ItemPage> {
  const size = rowsToRead(limit, SHOP_PAGE_SIZE);
  const conditions = conditionsFor(query);
  let matches = selectOffered(queries, actor).orderBy('id', 'desc');
  for (const condition of conditions) matches = matches.where(condition);
  if (sellerID !== undefined) matches = matches.where('seller_id', '=', sellerID);

  const { rows, stoppedAt }: Found =
    conditions.length > 0 && sellerID === undefined
      ? await searchInSteps(matches, Math.min(lastItemID, await readIdCeiling(queries)), size, throttle)
      : { rows: await matches.where('id', '<', lastItemID).limit(size).execute() };
  return {
    items: await toItems(queries, rows),
    pagination: { lastItemID: stoppedAt ?? rows.at(-1)?.id ?? null },
  };
}

async function readIdCeiling(queries: Queries): Promise<number> {
  const newest = await queries.selectFrom('items').select('id').orderBy('id', 'desc').limit(1).execute();
  return (newest[0]?.id ?? 0) + 1;
}

async function searchInSteps(
  matches: Matches,
  belowId: number,
  size: number,
  throttle: Throttle,
): Promise<Found> {
  const rows: ItemRow[] = [];
  for (let below = belowId, steps = 0; below > 1 && rows.length < size; below -= IDS_PER_STEP) {
    if (steps++ === MAX_STEPS_PER_CALL) return { rows, stoppedAt: below };
    const step = matches
      .where((eb) => eb.between('id', below - IDS_PER_STEP, below - 1))
      .limit(size - rows.length);
    rows.push(...(await throttle.step(() => step.execute())));
  }
  return { rows };
}
