// Consent, and the draw of an arm. Both happen under the study's lock, so its places are given out one by one.
import { newCode } from '../../accounts/recovery/codes.ts';
import { ApiError, invalidField } from '../../api/errors.ts';
import { nowSeconds } from '../../base/time.ts';
import type { Database } from '../../database/database.ts';
import type { Queries } from '../../database/dialect.ts';
import { SharedCommits } from '../../database/shared-commits.ts';
import type { DatabaseTransaction } from '../../database/transaction.ts';
import type { SiteSettings } from '../../organising/settings/site-settings.ts';
import { listArms, listConsents, type StudyRow, unknownStudy } from '../design/reading.ts';
import { findParticipant, lockParticipant, type ParticipantRow } from '../participants.ts';
import { STUDY_LIMITS } from '../terms.ts';
import { armAt } from './assignment.ts';
import { addClient, findByToken } from './clients.ts';
import { describeJoined } from './participation.ts';
import type { JoinedStudy, StudyConsent, StudyJoining } from './schemas.ts';

/** What a request shows of who sends it. */
export interface Visitor {
  userId?: number;
  /** Of their study cookie. */
  token?: string;
}

interface Wish extends Omit<StudyJoining, 'externalID'> {
  externalId: Buffer | null;
  isSiteClosed: boolean;
}

interface Joined {
  answer: JoinedStudy;
  /** For their study cookie. */
  token: string;
}

const PSEUDONYM_GROUPS = 3;

const REFUSALS: Record<Exclude<StudyConsent['status'], 'open'>, () => ApiError> = {
  closed: () => new ApiError(409, 'study_closed', 'This study takes no more participants.'),
  full: () => new ApiError(409, 'study_full', 'This study has all the participants that it needs.'),
  signup_closed: () =>
    new ApiError(403, 'signup_closed', 'This site takes no new accounts, so nobody can join.'),
};

function statusOf(
  { is_open, joined_count, capacity }: StudyRow,
  isSiteClosed: boolean,
): StudyConsent['status'] {
  if (!is_open) return 'closed';
  if (joined_count >= (capacity ?? STUDY_LIMITS.participants)) return 'full';
  return isSiteClosed ? 'signup_closed' : 'open';
}

const selectByCode = (queries: Queries, code: string) =>
  queries.selectFrom('studies').selectAll().where('code', '=', Buffer.from(code.trim().toUpperCase()));

export async function readConsent(
  queries: Queries,
  siteSettings: SiteSettings,
  code: string,
  visitor: Visitor,
): Promise<StudyConsent> {
  const study = await selectByCode(queries, code).executeTakeFirst();
  const [consent] = study ? await listConsents(queries, [study.id]) : [];
  if (!study || !consent) throw unknownStudy('code');
  return {
    name: study.name,
    consent: consent.text,
    consentVersion: consent.version,
    status: statusOf(study, (await siteSettings.read()).signUp === 'closed'),
    joined: (await findVisitor(queries, study.id, visitor)) !== undefined,
  };
}

/** One server's line of people who are joining. They share commits, so a whole class holds only one connection. */
export class JoiningLine {
  readonly #commits: SharedCommits<DatabaseTransaction>;
  readonly #siteSettings: SiteSettings;

  constructor(database: Database, siteSettings: SiteSettings) {
    this.#commits = new SharedCommits((work) => database.transaction(work));
    this.#siteSettings = siteSettings;
  }

  async join({ externalID, ...input }: StudyJoining, visitor: Visitor): Promise<Joined> {
    if (input.consent !== true) throw invalidField('consent', 'be true, since nobody takes part without it');
    const externalId = readExternalId(externalID);
    const wish = {
      ...input,
      externalId,
      isSiteClosed: (await this.#siteSettings.read()).signUp === 'closed',
    };
    const outcome = await this.#commits.run((transaction) =>
      join(transaction, wish, input.someoneElse ? {} : visitor),
    );
    if (outcome instanceof ApiError) throw outcome;
    return outcome;
  }

  idle(): Promise<void> {
    return this.#commits.idle();
  }
}

function readExternalId(given = ''): Buffer | null {
  const text = given.trim();
  const most = STUDY_LIMITS.externalIDCharacters;
  if ([...text].length > most || /[\p{Cc}\p{Zl}\p{Zp}]/u.test(text))
    throw invalidField('externalID', `be one line of at most ${most} characters`);
  return text === '' ? null : Buffer.from(text);
}

/** A refusal comes before any write. It is returned, since throwing it would undo the others who share the commit. */
async function join(
  transaction: DatabaseTransaction,
  wish: Wish,
  visitor: Visitor,
): Promise<Joined | ApiError> {
  const { queries } = transaction;
  const study = await selectByCode(queries, wish.code).forUpdate().executeTakeFirst();
  if (!study) return unknownStudy('code');
  // It is stored as a client is, in a form that no cookie can have.
  const keyToken = wish.joinKey && `${wish.joinKey} ${wish.externalId ?? ''}`;
  const known = await findVisitor(queries, study.id, visitor);
  const earlier = await findEarlier(
    queries,
    study,
    wish,
    known ?? (await findByToken(queries, keyToken, study.id)),
  );
  const returning = earlier && (await lockParticipant(queries, { id: earlier.id }));
  const participant = returning ?? (await enrol(transaction, study, wish));
  if (participant instanceof ApiError) return participant;

  if (wish.externalId && !participant.external_id && study.key_destroyed_at === null)
    await queries
      .updateTable('study_participants')
      .set({ external_id: wish.externalId })
      .where('id', '=', participant.id)
      .execute();
  if (keyToken && !returning) await addClient(transaction, participant.id, keyToken);
  // A browser keeps its token, so that it stays known to the other studies that it has joined.
  const isSamePerson = known ? known.id === participant.id : true;
  const keptToken = isSamePerson && (await findByToken(queries, visitor.token)) ? visitor.token : undefined;
  return {
    token: await addClient(transaction, participant.id, keptToken),
    answer: await describeJoined(queries, participant),
  };
}

async function findVisitor(
  queries: Queries,
  studyId: number,
  { userId, token }: Visitor,
): Promise<ParticipantRow | undefined> {
  const own = userId === undefined ? undefined : await findParticipant(queries, { user_id: userId });
  return own?.study_id === studyId ? own : findByToken(queries, token, studyId);
}

/** The recruiting id wins over what the client is known as, since two people may use one computer. */
async function findEarlier(
  queries: Queries,
  study: StudyRow,
  { externalId }: Wish,
  known: ParticipantRow | undefined,
): Promise<Pick<ParticipantRow, 'id'> | undefined> {
  if (!externalId) return known;
  const recruited = await queries
    .selectFrom('study_participants')
    .select('id')
    .where('study_id', '=', study.id)
    .where('external_id', '=', externalId)
    .executeTakeFirst();
  return recruited ?? (known?.external_id ? undefined : known);
}

async function enrol(
  transaction: DatabaseTransaction,
  study: StudyRow,
  wish: Wish,
): Promise<ParticipantRow | ApiError> {
  const { queries } = transaction;
  const status = statusOf(study, wish.isSiteClosed);
  if (status !== 'open') return REFUSALS[status]();
  const version = Number((await listConsents(queries, [study.id]))[0]?.version);
  if ((wish.consentVersion ?? version) !== version)
    return new ApiError(
      409,
      'consent_changed',
      'The wording has changed. Read it again before you agree.',
      'consentVersion',
    );

  const arms = await listArms(queries, [study.id]);
  const weights = arms.map(({ weight }) => weight);
  const row = {
    study_id: study.id,
    arm_id: Number(arms[armAt(study.seed, weights, study.joined_count)]?.id),
    // The letter keeps any program from reading it as a number.
    pseudonym: `P${newCode(PSEUDONYM_GROUPS).replaceAll('-', '')}`,
    consent_version: version,
    consented_at: nowSeconds(),
    external_id: wish.externalId,
    user_id: null,
    signed_up_at: null,
    completed_at: null,
    completion_code: null,
  };
  const [id] = await transaction.insertReturningIds('study_participants', [row]);
  await queries
    .updateTable('studies')
    .set({ joined_count: study.joined_count + 1 })
    .where('id', '=', study.id)
    .execute();
  return { id: Number(id), ...row };
}
