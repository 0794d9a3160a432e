// Consent, and telling someone who comes back from a newcomer.
import { newToken } from '../../accounts/secrets.ts';
import { ApiError, invalidField } from '../../api/errors.ts';
import { BatchQueue } from '../../database/batch-queue.ts';
import type { Database } from '../../database/database.ts';
import type { Queries } from '../../database/dialect.ts';
import type { DatabaseTransaction } from '../../database/transaction.ts';
import { listConsents, lockStudy, unknownStudy } from '../design/reading.ts';
import { findParticipant, lockParticipant, type ParticipantRow } from '../participants.ts';
import { STUDY_LIMITS } from '../terms.ts';
import { addClient, findByToken } from './clients.ts';
import { type Enrolment, enrolAll, type Newcomer, statusOf } from './enrolling.ts';
import { describeJoined } from './participation.ts';
import type { JoinedStudy, StudyConsent, StudyJoining } from './schemas.ts';

/** What a request shows of who sends it. */
export interface Visitor {
  userId?: number;
  /** Of their study cookie. */
  token?: string;
}

interface Joined {
  answer: JoinedStudy;
  /** For their study cookie. */
  token: string;
}

const LINE_LIMITS = { maxBatchSize: 200, maxWaiting: 5000 };

const overloaded = (): ApiError =>
  new ApiError(503, 'overloaded', 'Too many people are joining. Nothing was changed; try again.').withParams({
    reason: 'joining',
  });

const selectByCode = (queries: Queries, code: string) =>
  queries.selectFrom('studies').where('code', '=', Buffer.from(code.trim().toUpperCase()));

export async function readConsent(
  queries: Queries,
  code: string,
  visitor: Visitor,
  isSiteClosed: boolean,
): Promise<StudyConsent> {
  const study = await selectByCode(queries, code).selectAll().executeTakeFirst();
  const [consent] = study ? await listConsents(queries, [study.id]) : [];
  if (!study || !consent) throw unknownStudy('code');
  return {
    name: study.name,
    consent: consent.text,
    consentVersion: consent.version,
    status: statusOf(study, isSiteClosed),
    joined: (await findVisitor(queries, study.id, visitor)) !== undefined,
  };
}

/** One server's line of people who are joining. The newcomers who are waiting share one commit. */
export class JoiningLine {
  readonly #database: Database;
  readonly #newcomers: BatchQueue<Newcomer, Exclude<Enrolment, Error>>;

  constructor(database: Database) {
    this.#database = database;
    const enrol = (newcomers: Newcomer[]) =>
      database.transaction((transaction) => enrolAll(transaction, newcomers));
    this.#newcomers = new BatchQueue<Newcomer, Exclude<Enrolment, Error>>(enrol, LINE_LIMITS, overloaded);
  }

  async join(input: StudyJoining, sender: Visitor, isSiteClosed: boolean): Promise<Joined> {
    const { queries } = this.#database;
    const { consent, consentVersion, joinKey } = input;
    if (consent !== true) throw invalidField('consent', 'be true, since nobody takes part without it');
    const externalId = readExternalId(input.externalID);
    const visitor = input.someoneElse ? {} : sender;
    // It is stored as a client's token is, in a form that no cookie can have.
    const keyToken = joinKey && `${joinKey} ${externalId ?? ''}`;
    const { id: studyId } = await selectByCode(queries, input.code)
      .select('id')
      .executeTakeFirstOrThrow(() => unknownStudy('code'));

    // It starts again if the same person has joined or withdrawn since they were looked for.
    while (true) {
      const known = await findVisitor(queries, studyId, visitor);
      const earlier = await findEarlier(
        queries,
        studyId,
        externalId,
        known ?? (await findByToken(queries, keyToken, studyId)),
      );
      // A browser keeps its token, so that it stays known to the other studies that it has joined.
      const isSamePerson = !known || known.id === earlier?.id;
      const token =
        (isSamePerson && (await findByToken(queries, visitor.token)) && visitor.token) || newToken();
      const tokens = keyToken ? [keyToken, token] : [token];
      const answer = earlier
        ? await this.#database.transaction((transaction) =>
            welcomeBack(transaction, earlier, externalId, token),
          )
        : await this.#newcomers.submit({ studyId, externalId, tokens, consentVersion, isSiteClosed });
      if (answer && answer !== 'known') return { answer, token };
    }
  }

  idle(): Promise<void> {
    return this.#newcomers.idle();
  }
}

function readExternalId(given = ''): Buffer | null {
  const text = given.trim();
  const most = STUDY_LIMITS.externalIDCharacters;
  if ([...text].length > most || /[\p{Cc}\p{Zl}\p{Zp}]/u.test(text))
    throw invalidField('externalID', `be one line of at most ${most} characters`, {
      reason: 'not_a_short_line',
      max: most,
    });
  return text === '' ? null : Buffer.from(text);
}

async function findVisitor(
  queries: Queries,
  studyId: number,
  { userId, token }: Visitor,
): Promise<ParticipantRow | undefined> {
  const own = userId === undefined ? undefined : await findParticipant(queries, { user_id: userId });
  return own?.study_id === studyId ? own : findByToken(queries, token, studyId);
}

const findRecruited = (queries: Queries, studyId: number, externalId: Buffer) =>
  queries
    .selectFrom('study_participants')
    .selectAll()
    .where('study_id', '=', studyId)
    .where('external_id', '=', externalId)
    .executeTakeFirst();

/** The recruiting id wins over what the client is known as, since two people may use one computer. */
async function findEarlier(
  queries: Queries,
  studyId: number,
  externalId: Buffer | null,
  known: ParticipantRow | undefined,
): Promise<ParticipantRow | undefined> {
  if (!externalId) return known;
  return (await findRecruited(queries, studyId, externalId)) ?? (known?.external_id ? undefined : known);
}

/** Gives nothing if they have withdrawn. Someone who came without a recruiting id at first gets this one. */
async function welcomeBack(
  transaction: DatabaseTransaction,
  { id, study_id, external_id }: ParticipantRow,
  externalId: Buffer | null,
  token: string,
): Promise<JoinedStudy | undefined> {
  const { queries } = transaction;
  if (externalId && !external_id) {
    const { key_destroyed_at } = await lockStudy(queries, study_id);
    if (await findRecruited(queries, study_id, externalId)) return undefined;
    if (key_destroyed_at === null)
      await queries
        .updateTable('study_participants')
        .set({ external_id: externalId })
        .where('id', '=', id)
        .where('external_id', 'is', null)
        .execute();
  }
  const participant = await lockParticipant(queries, { id });
  if (!participant) return undefined;
  await addClient(transaction, id, token);
  return describeJoined(queries, participant);
}
