// How the members' balances are spread. A sample chooses the bins, and one pass over the accounts fills them.
import { sql } from 'kysely';
import type { Queries } from '../../database/dialect.ts';
import { toCredits } from '../../ledger/amounts.ts';
import { MINT } from '../../ledger/transfers.ts';
import type { BalanceBin } from './schemas.ts';

const SAMPLE_SIZE = 500;
const OUTLYING_SHARE = 0.05;
/** Rounding the ends adds up to two bins, and the outliers on each side get one more. */
const BINS_IN_RANGE = 8;
const NARROWEST_SPAN_HUNDREDTHS = 100;

const selectMembers = (queries: Queries) =>
  queries
    .selectFrom('ledger_accounts')
    .where('closed_at', 'is', null)
    .where('id', '<>', MINT)
    .where('is_shared', 'is', null)
    .where('id', 'not in', queries.selectFrom('profiles').select('user_id').where('role', 'is not', null));

/** Everyone on a small site. On a large one, those who have one of many evenly spaced ids. */
async function sampleBalances(queries: Queries): Promise<number[]> {
  const balances = selectMembers(queries).select('balance');
  const first = await balances.orderBy('id').limit(SAMPLE_SIZE).execute();
  if (first.length < SAMPLE_SIZE) return first.map(({ balance }) => balance);
  const { lastId } = await queries
    .selectFrom('ledger_accounts')
    .select(({ fn }) => fn.max('id').as('lastId'))
    .executeTakeFirstOrThrow();
  const ids = Array.from({ length: SAMPLE_SIZE }, (_, place) =>
    Math.ceil(((place + 1) * lastId) / SAMPLE_SIZE),
  );
  const spaced = await balances.where('id', 'in', ids).execute();
  // Where nearly all accounts have been deleted, those ids find too few.
  return (spaced.length < SAMPLE_SIZE / 10 ? first : spaced).map(({ balance }) => balance);
}

/** The smallest of 1, 2, 5, 10, 20 and so on that is at least so large. */
function roundStep(least: number): number {
  const power = 10 ** Math.floor(Math.log10(Math.max(least, 1)));
  return power * ([1, 2, 5].find((times) => times * power >= least) ?? 10);
}

/** Round and evenly spaced. They take in all balances but those that lie far from the rest. */
function edgesFor(sample: number[], creditLimit: number): number[] {
  const sorted = sample.toSorted((left, right) => left - right);
  const outlying = sorted.length < 3 ? 0 : Math.ceil(sorted.length * OUTLYING_SHARE);
  const [low = 0, high = 0] = [sorted[outlying], sorted.at(-1 - outlying)];
  // At the start of a term nearly all have the same, so then that amount says what is far.
  const usualSpan = high - low || Math.abs(high);
  // Under mutual credit, anything from the limit in debt to as much in hand is ordinary.
  const reach = Math.max(usualSpan, 2 * creditLimit, NARROWEST_SPAN_HUNDREDTHS);
  const near = sorted.filter((balance) => balance >= low - reach && balance <= high + reach);
  const [lowest = 0, highest = 0] = [near[0], near.at(-1)];
  const step = roundStep((highest - lowest || reach) / BINS_IN_RANGE);
  const first = Math.floor(lowest / step);
  return Array.from({ length: Math.floor(highest / step) - first + 2 }, (_, place) => (first + place) * step);
}

/** The bins' counts add up to the number of members. */
export async function readBalanceSpread(queries: Queries, creditLimit: number): Promise<BalanceBin[]> {
  const sample = await sampleBalances(queries);
  if (sample.length === 0) return [];
  const edges = edgesFor(sample, creditLimit);
  const cases = edges.map((edge, bin) => sql`when balance < ${sql.lit(edge)} then ${sql.lit(bin)}`);
  const rows = await selectMembers(queries)
    .select(sql<number>`case ${sql.join(cases, sql` `)} else ${sql.lit(edges.length)} end`.as('bin'))
    .select(({ fn }) => fn.countAll<number>().as('count'))
    .groupBy('bin')
    .execute();
  const counts = new Map(rows.map(({ bin, count }) => [bin, count]));
  const limits = edges.map(toCredits);
  return [...limits, undefined]
    .map((below, bin) => ({ from: limits[bin - 1], below, count: counts.get(bin) ?? 0 }))
    .filter(({ from, below, count }) => count > 0 || (from !== undefined && below !== undefined));
}
