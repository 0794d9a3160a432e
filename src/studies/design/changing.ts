// Creating and changing a study.
import { isDeepStrictEqual } from 'node:util';
import { newCode } from '../../accounts/recovery/codes.ts';
import type { Actor } from '../../actors/actor.ts';
import { ApiError } from '../../api/errors.ts';
import { nowSeconds } from '../../base/time.ts';
import type { DatabaseTransaction } from '../../database/transaction.ts';
import { issuerOf } from '../../organising/invites/codes.ts';
import { writeLog } from '../../organising/log/staff-log.ts';
import { changeAsStaff } from '../../organising/staff-change.ts';
import { castConfederates, findAccountsToLock } from '../confederates/casting.ts';
import type { StudyServices } from '../services.ts';
import { STUDY_LIMITS } from '../terms.ts';
import { type Design, readDesign } from './input.ts';
import { keyDestroyed } from './key.ts';
import { checkWhole, getStudy, lockStudy } from './reading.ts';
import type { NewStudy, Study, StudyChanges } from './schemas.ts';

/** 60 random bits, since the code admits people to a site that needs invites. */
const CODE_GROUPS = 3;
const FIXED_ONCE_JOINED = ['arms', 'seed', 'tasks', 'confederates'] as const;

export async function createStudy(services: StudyServices, actor: Actor, input: NewStudy): Promise<Study> {
  const { database, accounts } = services;
  const design = readDesign(input);
  const userIds = await findAccountsToLock(services, design.confederates);
  return changeAsStaff(database, actor, { permission: 'organise', userIds }, async (change) => {
    const { transaction } = change;
    const existing = await transaction.queries.selectFrom('studies').select('id').execute();
    if (existing.length >= STUDY_LIMITS.studies)
      throw new ApiError(
        409,
        'too_many_studies',
        `A site can have at most ${STUDY_LIMITS.studies} studies.`,
      ).withParams({ max: STUDY_LIMITS.studies });
    const code = Buffer.from(newCode(CODE_GROUPS));
    const row = { ...columnsOf(design), code, is_open: 1, joined_count: 0, created_at: nowSeconds() };
    const id = Number((await transaction.insertReturningIds('studies', [row]))[0]);
    await addConsent(transaction, id, 1, design.consent);
    await replaceArms(transaction, id, design.arms);
    // At once, so that it stands before its confederates' grants.
    await writeLog(transaction, actor, [{ action: 'study_created', studyID: id }]);
    await castConfederates(services, change, id, design);
    return getStudy(transaction.queries, issuerOf(accounts).origin, id);
  });
}

export async function changeStudy(
  services: StudyServices,
  actor: Actor,
  id: number,
  { open, ...changes }: StudyChanges,
): Promise<Study> {
  const { database, accounts } = services;
  const { origin } = issuerOf(accounts);
  const userIds = await findAccountsToLock(services, changes.confederates ?? [], id);
  return changeAsStaff(database, actor, { permission: 'organise', userIds }, async (change) => {
    const { transaction, log } = change;
    const { queries } = transaction;
    checkWhole(await lockStudy(queries, id));
    const before = await getStudy(queries, origin, id);
    const design = readDesign({ ...before, ...changes });
    const differs = (field: keyof Design): boolean => !isDeepStrictEqual(design[field], before[field]);
    const fixed = before.joinedCount > 0 && FIXED_ONCE_JOINED.find(differs);
    if (fixed) {
      const message = `Someone has joined, so the ${fixed} can no longer change. Copy the study instead.`;
      throw new ApiError(409, 'study_started', message, fixed);
    }
    if (open && before.dateKeyDestroyed !== null) throw keyDestroyed('open');

    const is_open = Number(open ?? before.open);
    await queries
      .updateTable('studies')
      .set({ ...columnsOf(design), is_open })
      .where('id', '=', id)
      .execute();
    if (differs('consent')) await addConsent(transaction, id, before.consentVersion + 1, design.consent);
    if (differs('arms')) await replaceArms(transaction, id, design.arms);
    if (differs('confederates') || differs('capacity'))
      await castConfederates(services, change, id, design, before.confederates);
    if ((Object.keys(design) as (keyof Design)[]).some(differs))
      log({ action: 'study_changed', studyID: id });
    if (open === !before.open) log({ action: open ? 'study_opened' : 'study_closed', studyID: id });
    return getStudy(queries, origin, id);
  });
}

function columnsOf(design: Design) {
  return {
    name: design.name,
    seed: design.seed,
    capacity: design.capacity,
    tasks: JSON.stringify(design.tasks),
    confederates: JSON.stringify(design.confederates),
    debriefing: design.debriefing,
    survey_url: design.surveyURL,
    completion_code: design.completionCode,
  };
}

function addConsent(
  { insertRows }: DatabaseTransaction,
  study_id: number,
  version: number,
  text: string,
): Promise<void> {
  return insertRows('study_consents', [{ study_id, version, text, created_at: nowSeconds() }]);
}

async function replaceArms(
  { queries, insertRows }: DatabaseTransaction,
  study_id: number,
  arms: Design['arms'],
): Promise<void> {
  await queries.deleteFrom('study_arms').where('study_id', '=', study_id).execute();
  await insertRows(
    'study_arms',
    arms.map(({ name, weight, settings }) => ({
      study_id,
      name,
      weight,
      settings: JSON.stringify(settings),
      withdrawn_count: 0,
    })),
  );
}
