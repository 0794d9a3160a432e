// Gives newcomers their places and their arms. The study's lock makes the order the same on every server.
import { newCode } from '../../accounts/recovery/codes.ts';
import { ApiError } from '../../api/errors.ts';
import { nowSeconds } from '../../base/time.ts';
import type { Queries } from '../../database/dialect.ts';
import type { DatabaseTransaction } from '../../database/transaction.ts';
import { listArms, listConsents, type StudyRow, unknownStudy } from '../design/reading.ts';
import { STUDY_LIMITS } from '../terms.ts';
import { armAt } from './assignment.ts';
import { hashToken } from './clients.ts';
import type { JoinedStudy, StudyConsent } from './schemas.ts';

export interface Newcomer {
  studyId: number;
  externalId: Buffer | null;
  /** What they will be known by: the token of their cookie, and that of their `joinKey`. */
  tokens: string[];
  consentVersion: number | undefined;
  isSiteClosed: boolean;
}

/** `known` if another request has enrolled the same person meanwhile. */
export type Enrolment = JoinedStudy | 'known' | ApiError;

const PSEUDONYM_GROUPS = 3;

const REFUSALS: Record<Exclude<StudyConsent['status'], 'open'>, () => ApiError> = {
  closed: () => new ApiError(409, 'study_closed', 'This study takes no more participants.'),
  full: () => new ApiError(409, 'study_full', 'This study has all the participants that it needs.'),
  signup_closed: () =>
    new ApiError(403, 'signup_closed', 'This site takes no new accounts, so nobody can join.'),
};

const consentChanged = (): ApiError =>
  new ApiError(
    409,
    'consent_changed',
    'The wording has changed. Read it again before you agree.',
    'consentVersion',
  );

export function statusOf(
  { is_open, joined_count, capacity }: StudyRow,
  isSiteClosed: boolean,
): StudyConsent['status'] {
  if (!is_open) return 'closed';
  if (joined_count >= (capacity ?? STUDY_LIMITS.participants)) return 'full';
  return isSiteClosed ? 'signup_closed' : 'open';
}

/** It needs no more statements for a class than for one person, so other servers wait only briefly for the lock. */
export async function enrolAll(
  transaction: DatabaseTransaction,
  newcomers: readonly Newcomer[],
): Promise<Enrolment[]> {
  const studies = await transaction.queries
    .selectFrom('studies')
    .selectAll()
    .where('id', 'in', [...new Set(newcomers.map(({ studyId }) => studyId))])
    .orderBy('id')
    .forUpdate()
    .execute();
  const outcomes = new Map<Newcomer, Enrolment>();
  for (const study of studies) {
    const own = newcomers.filter(({ studyId }) => studyId === study.id);
    for (const [newcomer, outcome] of await enrolIn(transaction, study, own)) outcomes.set(newcomer, outcome);
  }
  return newcomers.map((newcomer) => outcomes.get(newcomer) ?? unknownStudy('code'));
}

async function enrolIn(
  { queries, insertReturningIds, insertRows }: DatabaseTransaction,
  study: StudyRow,
  newcomers: readonly Newcomer[],
): Promise<Map<Newcomer, Enrolment>> {
  const version = Number((await listConsents(queries, [study.id]))[0]?.version);
  const arms = await listArms(queries, [study.id]);
  const weights = arms.map(({ weight }) => weight);
  const taken = await findTakenMarks(queries, study.id, newcomers);
  const outcomes = new Map<Newcomer, Enrolment>();
  const admitted = [];
  for (const newcomer of newcomers) {
    const place: number = study.joined_count + admitted.length;
    const status = statusOf({ ...study, joined_count: place }, newcomer.isSiteClosed);
    const marks = marksOf(newcomer);
    if (marks.some((mark) => taken.has(mark))) outcomes.set(newcomer, 'known');
    else if (status !== 'open') outcomes.set(newcomer, REFUSALS[status]());
    else if ((newcomer.consentVersion ?? version) !== version) outcomes.set(newcomer, consentChanged());
    else {
      const arm = arms[armAt(study.seed, weights, place)] as (typeof arms)[number];
      // The letter keeps any program from reading it as a number.
      const pseudonym = `P${newCode(PSEUDONYM_GROUPS).replaceAll('-', '')}`;
      for (const mark of marks) taken.add(mark);
      admitted.push({
        tokens: newcomer.tokens,
        row: { arm_id: arm.id, pseudonym, external_id: newcomer.externalId },
      });
      outcomes.set(newcomer, {
        participant: pseudonym,
        settings: JSON.parse(arm.settings),
        hasAccount: false,
      });
    }
  }
  if (admitted.length === 0) return outcomes;

  const shared = { study_id: study.id, consent_version: version, consented_at: nowSeconds() };
  const ids = await insertReturningIds(
    'study_participants',
    admitted.map(({ row }) => ({ ...shared, ...row })),
  );
  const clients = admitted.flatMap(({ tokens }, index) =>
    tokens.map((token) => ({ token_hash: hashToken(token), participant_id: Number(ids[index]) })),
  );
  await insertRows('study_clients', clients);
  await queries
    .updateTable('studies')
    .set({ joined_count: study.joined_count + admitted.length })
    .where('id', '=', study.id)
    .execute();
  return outcomes;
}

// A mark is a recruiting id or a token. Two requests that share one are from the same person.
const idMark = (externalId: Buffer | null): string => `id ${externalId}`;
const tokenMark = (hash: Buffer): string => `token ${hash.toString('hex')}`;
const marksOf = ({ externalId, tokens }: Newcomer): string[] => [
  ...(externalId ? [idMark(externalId)] : []),
  ...tokens.map(hashToken).map(tokenMark),
];

async function findTakenMarks(
  queries: Queries,
  studyId: number,
  newcomers: readonly Newcomer[],
): Promise<Set<string>> {
  const participants = queries.selectFrom('study_participants').where('study_id', '=', studyId);
  const externalIds = newcomers.flatMap(({ externalId }) => (externalId ? [externalId] : []));
  const recruited =
    externalIds.length === 0
      ? []
      : await participants.select('external_id').where('external_id', 'in', externalIds).execute();
  const clients = await participants
    .innerJoin('study_clients', 'participant_id', 'study_participants.id')
    .select('token_hash')
    .where(
      'token_hash',
      'in',
      newcomers.flatMap(({ tokens }) => tokens.map(hashToken)),
    )
    .execute();
  return new Set([
    ...recruited.map(({ external_id }) => idMark(external_id)),
    ...clients.map(({ token_hash }) => tokenMark(token_hash)),
  ]);
}
