import type { Actor } from '../../actors/actor.ts';
import type { Database } from '../../database/database.ts';
import type { Queries } from '../../database/dialect.ts';
import { changeAsStaff, type StaffChange } from '../../organising/staff-change.ts';
import { freeAccounts } from '../conditions/binding.ts';
import { eraseParticipants } from '../joining/erasing.ts';
import { lockStudy } from './reading.ts';

/** A step holds the mint's lock and its participants' accounts, so it must be short. */
const PARTICIPANTS_PER_STEP = 100;

const selectFirst = (queries: Queries, studyId: number) =>
  queries
    .selectFrom('study_participants')
    .select(['id', 'user_id'])
    .where('study_id', '=', studyId)
    .orderBy('id')
    .limit(PARTICIPANTS_PER_STEP);

/**
 * Erases the study with all that it has recorded. The accounts of its participants and confederates stay. A large study
 * takes several commits, of which the first closes it. If a later one fails, a repeat goes on from there.
 */
export async function deleteStudy(database: Database, actor: Actor, id: number): Promise<void> {
  for (let isFirstStep = true, isGone = false; !isGone; isFirstStep = false) {
    const userIds = (await selectFirst(database.queries, id).execute()).flatMap(
      ({ user_id }) => user_id ?? [],
    );
    isGone = await changeAsStaff(database, actor, { permission: 'organise', userIds }, (change) => {
      if (isFirstStep) change.log({ action: 'study_deleted', studyID: id });
      return eraseSome(change, id, userIds);
    });
  }
}

/** Gives whether the study is gone. */
async function eraseSome(
  { transaction }: StaffChange,
  id: number,
  lockedUserIds: readonly number[],
): Promise<boolean> {
  const { queries } = transaction;
  await freeAccounts(transaction, lockedUserIds);
  await lockStudy(queries, id);
  const first = await selectFirst(queries, id).forUpdate().execute();
  // Someone who has signed up since the accounts were locked is left for the next step.
  const erasable = first.filter(({ user_id }) => user_id === null || lockedUserIds.includes(user_id));
  await eraseParticipants(transaction, erasable);
  if (await selectFirst(queries, id).executeTakeFirst()) {
    await queries
      .updateTable('studies')
      .set({ is_open: 0, is_being_deleted: 1 })
      .where('id', '=', id)
      .execute();
    return false;
  }
  for (const table of ['study_confederates', 'study_arms', 'study_consents'] as const)
    await queries.deleteFrom(table).where('study_id', '=', id).execute();
  await queries.deleteFrom('studies').where('id', '=', id).execute();
  return true;
}
