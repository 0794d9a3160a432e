import { notSignedIn } from '../accounts/refusals.ts';
import type { KnownCaller } from '../accounts/sessions/callers.ts';
import type { Actor } from '../actors/actor.ts';
import { type ErrorParams, invalidField } from '../api/errors.ts';
import { MAX_NAME_CHARACTERS, readLine } from '../api/text.ts';
import { nowSeconds } from '../base/time.ts';
import type { Database } from '../database/database.ts';
import type { Queries } from '../database/dialect.ts';
import { prepared, type Slot } from '../database/prepared.ts';
import type { DatabaseTransaction } from '../database/transaction.ts';
import { lockAccounts } from '../ledger/accounts.ts';
import { toCredits } from '../ledger/amounts.ts';
import { checkInSight } from './blocks.ts';
import { logChange } from './change-log.ts';
import { countFriends, findFriendship, idsWithStatus } from './friendships.ts';
import { listPeople } from './lists.ts';
import { findPeople, unknownPerson } from './persons.ts';
import type { FriendsPage, OrderedPeoplePaging, Profile, ProfileChanges } from './schemas.ts';
import { indexPerson } from './search/search-index.ts';
import { findSettings } from './settings.ts';

const FIELD_RULES: Record<
  keyof ProfileChanges,
  { maxCharacters: number; form?: [pattern: RegExp, rule: string, params: ErrorParams] }
> = {
  firstName: { maxCharacters: MAX_NAME_CHARACTERS },
  lastName: { maxCharacters: MAX_NAME_CHARACTERS },
  email: {
    maxCharacters: 254,
    form: [/^[^\s@]+@[^\s@]+$/, 'look like name@example.com', { reason: 'not_an_email' }],
  },
  phoneNumber: { maxCharacters: 40, form: [/\p{Nd}/u, 'contain digits', { reason: 'no_digits' }] },
};

export async function createProfile(
  transaction: DatabaseTransaction,
  userId: number,
  columns: { is_shared?: 1; is_confederate?: 1 } = {},
): Promise<void> {
  await transaction.queries
    .insertInto('profiles')
    .values({ user_id: userId, ...columns })
    .execute();
  await indexPerson(transaction, userId);
}

const selectOwnDetails = prepared((queries, userId: Slot<number>) =>
  queries
    .selectFrom('profiles')
    .innerJoin('ledger_accounts', 'ledger_accounts.id', 'user_id')
    .select(['email', 'phone_number as phoneNumber', 'language', 'balance'])
    .where('user_id', '=', userId),
);

/** @param viewerId Absent when signed out. */
export async function getProfile(
  queries: Queries,
  userId: number,
  viewerId: number | undefined,
): Promise<Profile> {
  const [person] = await findPeople(queries, [userId]);
  // The viewer's own profile is missing only if their account has been deleted since the request came.
  if (!person) throw viewerId === userId ? notSignedIn() : unknownPerson(userId);
  const { isBlocked } = await checkInSight(queries, viewerId, userId);
  const shown = { ...person, friendsCount: await countFriends(queries, userId) };
  if (viewerId === undefined) return { ...shown, relationship: 'unknown' };
  if (viewerId !== userId)
    return {
      ...shown,
      relationship: isBlocked ? 'blocked' : await findFriendship(queries, viewerId, userId),
    };
  const [own] = await selectOwnDetails(queries, userId);
  if (!own) throw notSignedIn();
  const { language, balance, ...contact } = own;
  return {
    ...shown,
    ...contact,
    ...(language && { language }),
    relationship: 'me',
    balance: toCredits(balance),
  };
}

export async function updateProfile(
  database: Database,
  actor: Actor,
  caller: KnownCaller,
  changes: ProfileChanges,
): Promise<void> {
  const userId = actor.accountId;
  const columns = {
    first_name: readChange(changes, 'firstName'),
    last_name: readChange(changes, 'lastName'),
    email: readChange(changes, 'email'),
    phone_number: readChange(changes, 'phoneNumber'),
  };
  if (Object.values(columns).every((value) => value === undefined)) return;
  await database.transaction(async (transaction) => {
    const { queries } = transaction;
    // `logChange` takes this lock, which must come before the profile's.
    if (actor.membership) await lockAccounts(queries, [userId]);
    await queries.updateTable('profiles').set(columns).where('user_id', '=', userId).execute();
    await logChange(transaction, 'profile_changed', actor, caller);
    await queries.updateTable('users').set({ updated_at: nowSeconds() }).where('id', '=', userId).execute();
    if (columns.first_name !== undefined || columns.last_name !== undefined)
      await indexPerson(transaction, userId);
  });
}

function readChange(changes: ProfileChanges, field: keyof ProfileChanges): string | null | undefined {
  if (changes[field] === undefined) return undefined;
  const { maxCharacters, form } = FIELD_RULES[field];
  const value = readLine(field, changes[field], maxCharacters);
  if (value !== null && form && !form[0].test(value)) throw invalidField(field, form[1], form[2]);
  return value;
}

export async function listFriends(
  queries: Queries,
  userId: number,
  viewerId: number | undefined,
  paging: OrderedPeoplePaging,
  memberId?: number,
): Promise<FriendsPage> {
  const audience = (await findSettings(queries, userId))?.friendsListAudience;
  if (!audience) throw unknownPerson(userId);
  await checkInSight(queries, viewerId, userId);
  const isFriend = async (): Promise<boolean> =>
    viewerId !== undefined && (await findFriendship(queries, viewerId, userId)) === 'friend';
  const mayList =
    audience === 'public' || viewerId === userId || (audience === 'friends' && (await isFriend()));
  if (!mayList) return { friends: [], pagination: { lastUserID: null } };
  const { people, pagination } = await listPeople(queries, idsWithStatus(userId, 'friend'), paging, [
    viewerId,
    memberId,
  ]);
  return { friends: people, pagination };
}
