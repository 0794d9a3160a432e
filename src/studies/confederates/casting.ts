// Gives a study's confederates their accounts and their money.
import { insertUserWithoutPasskey } from '../../accounts/ceremonies/sign-up.ts';
import { usernameTaken } from '../../accounts/refusals.ts';
import { storeTransactionOn } from '../../accounts/store/sql-store.ts';
import { usernameKey } from '../../accounts/users/usernames.ts';
import { type ApiError, atField, invalidField } from '../../api/errors.ts';
import { nowSeconds } from '../../base/time.ts';
import type { Queries } from '../../database/dialect.ts';
import { isOpen, lockAccounts } from '../../ledger/accounts.ts';
import { MAX_AMOUNT_HUNDREDTHS, parseAmount } from '../../ledger/amounts.ts';
import { writeLog } from '../../organising/log/staff-log.ts';
import { MintOperation } from '../../organising/money/mint-operation.ts';
import type { StaffChange } from '../../organising/staff-change.ts';
import { openAccount } from '../../payments/commands/kinds/opening.ts';
import { runWithin } from '../../payments/commands/run.ts';
import { getPerson } from '../../people/persons.ts';
import { createProfile } from '../../people/profiles.ts';
import { indexPerson } from '../../people/search/search-index.ts';
import type { Design } from '../design/input.ts';
import type { Confederate } from '../design/schemas.ts';
import type { StudyServices } from '../services.ts';
import { STUDY_LIMITS } from '../terms.ts';

/** For how many participants a confederate's default balance lasts, in a study without a capacity. */
const ASSUMED_CAPACITY = 1000;
/** Only the confederate and staff see it. */
const MINT_NOTE = 'For a study';

function takenAt(place: number, username: string): ApiError {
  return atField(usernameTaken(username), `confederates[${place}].username`);
}

const findUser = (queries: Queries, username: string) =>
  queries
    .selectFrom('users')
    .leftJoin('profiles', 'user_id', 'id')
    .select(['id', 'is_confederate'])
    .where('username_key', '=', usernameKey(username))
    .executeTakeFirst();

const listParts = (queries: Queries, studyId: number) =>
  queries
    .selectFrom('study_confederates')
    .selectAll()
    .where('study_id', '=', studyId)
    .orderBy('place')
    .execute();

/** Those that `castConfederates` may change. It also refuses a username that an open invite offers to someone. */
export async function findAccountsToLock(
  { database: { queries }, accounts }: StudyServices,
  confederates: readonly Confederate[],
  studyId?: number,
): Promise<number[]> {
  const ids = studyId === undefined ? [] : (await listParts(queries, studyId)).map(({ user_id }) => user_id);
  for (const [place, { username }] of confederates.slice(0, STUDY_LIMITS.confederates).entries()) {
    const user = await findUser(queries, username);
    if (user?.is_confederate) ids.push(user.id);
    else if (await accounts.inviteHooks?.isReserved(usernameKey(username))) throw takenAt(place, username);
  }
  return ids;
}

/**
 * The mint grants or takes back the difference from what it has given each of them for this study so far. The account of
 * one who is dropped stays, and a study can name it again.
 */
export async function castConfederates(
  { siteSettings }: StudyServices,
  change: StaffChange,
  studyId: number,
  { confederates, capacity }: Design,
  earlier: readonly Confederate[] = [],
): Promise<void> {
  const { queries, insertRows } = change.transaction;
  const { startingBalanceHundredths } = await siteSettings.read(queries);
  const before = await listParts(queries, studyId);
  await queries.deleteFrom('study_confederates').where('study_id', '=', studyId).execute();
  const owed = new Map(before.map(({ user_id, granted }) => [user_id, -granted]));
  for (const [place, confederate] of confederates.entries()) {
    const { username, name } = confederate;
    const kept = before[earlier.findIndex((other) => other.username === username && other.name === name)];
    const user_id = kept?.user_id ?? (await findOrOpenAccount(change, studyId, place, confederate));
    const granted = fundsOf(confederate, capacity, startingBalanceHundredths);
    await insertRows('study_confederates', [{ study_id: studyId, place, user_id, granted }]);
    owed.set(user_id, (owed.get(user_id) ?? 0) + granted);
  }
  for (const [userId, amount] of owed) await settleWithMint(change, userId, amount);
}

/** In hundredths. */
function fundsOf(
  { balance, steps = [] }: Confederate,
  capacity: number | null,
  startingBalance: number,
): number {
  if (balance !== undefined) return Number(parseAmount(balance));
  const payments = steps.filter(({ action }) => action === 'pay');
  const toEach = payments.reduce((sum, { amount = 0 }) => sum + Number(parseAmount(amount)), 0);
  return Math.min(MAX_AMOUNT_HUNDREDTHS, startingBalance + toEach * (capacity ?? ASSUMED_CAPACITY));
}

async function findOrOpenAccount(
  { transaction, actor, log }: StaffChange,
  studyId: number,
  place: number,
  { username, name }: Confederate,
): Promise<number> {
  const { queries } = transaction;
  const now = nowSeconds();
  const user = await findUser(queries, username);
  if (user && !user.is_confederate) throw takenAt(place, username);
  if (!user) {
    const id = await insertUserWithoutPasskey(storeTransactionOn(transaction), username, name, now);
    await createProfile(transaction, id, { is_confederate: 1 });
    await openAccount(transaction, id, 0);
    // At once, so that it stands before its grant.
    await writeLog(transaction, actor, [{ action: 'confederate_created', userId: id, studyID: studyId }]);
    return id;
  }
  const { id } = user;
  if ((await getPerson(queries, id)).displayName === name) return id;
  if (
    await queries
      .selectFrom('study_confederates')
      .select('study_id')
      .where('user_id', '=', id)
      .executeTakeFirst()
  )
    throw invalidField(`confederates[${place}].name`, 'be the name that this account has in another study', {
      reason: 'other_name_elsewhere',
    });
  await queries
    .updateTable('profiles')
    .set({ first_name: null, last_name: null })
    .where('user_id', '=', id)
    .execute();
  await queries.updateTable('users').set({ name, updated_at: now }).where('id', '=', id).execute();
  await indexPerson(transaction, id);
  log({ action: 'member_renamed', userId: id });
  return id;
}

/** An ordinary grant or charge in the organiser's name. A charge takes no more than the account has. */
async function settleWithMint(
  { transaction, actor }: StaffChange,
  userId: number,
  owed: number,
): Promise<void> {
  const account = (await lockAccounts(transaction.queries, [userId])).get(userId);
  const amount = owed > 0 ? owed : Math.min(-owed, account?.balance ?? 0);
  if (amount <= 0 || !isOpen(account)) return;
  const recipients = { scope: 'people', groupName: null, userIds: [userId] } as const;
  const kind = owed > 0 ? 'grant' : 'charge';
  await runWithin(transaction, new MintOperation(actor, { kind, amount, note: MINT_NOTE, recipients }));
}
