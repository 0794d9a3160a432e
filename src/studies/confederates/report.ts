import { sql } from 'kysely';
import type { Queries } from '../../database/dialect.ts';
import { findAccounts } from '../../ledger/accounts.ts';
import { toCredits } from '../../ledger/amounts.ts';
import { findParties } from '../../people/persons.ts';
import { getStudyRow } from '../design/reading.ts';
import type { ConfederateReport } from '../design/schemas.ts';
import { findCast } from './cues.ts';

type Deed = ConfederateReport['deeds'][number];

/** In the order of the design. Those who have withdrawn are not counted. */
export async function reportOnConfederates(queries: Queries, studyId: number): Promise<ConfederateReport[]> {
  await getStudyRow(queries, studyId);
  const ids = (await findCast(queries, studyId)).map(({ userId }) => userId);
  if (ids.length === 0) return [];
  const accounts = await findAccounts(queries, ids);
  const counts = await queries
    .selectFrom('study_participants')
    .innerJoin('study_cues', 'participant_id', 'study_participants.id')
    .select(({ fn }) => [
      'confederate_id',
      'step',
      'deed',
      sql<string>`coalesce(refusal, case when ended_at is null then 'waiting' else 'done' end)`.as('outcome'),
      fn.countAll<number>().as('count'),
    ])
    .where('study_id', '=', studyId)
    .groupBy(['confederate_id', 'step', 'deed', 'outcome'])
    .orderBy('deed')
    .orderBy('outcome')
    .execute();
  return [...(await findParties(queries, ids)).values()].map((account) => ({
    account,
    balance: toCredits(accounts.get(account.id)?.balance ?? 0),
    deeds: counts
      .filter(({ confederate_id }) => confederate_id === account.id)
      .map(({ step, deed, outcome, count }) => ({ step, action: deed as Deed['action'], outcome, count }))
      .sort((one, other) => (one.step ?? Number.MAX_SAFE_INTEGER) - (other.step ?? Number.MAX_SAFE_INTEGER)),
  }));
}
