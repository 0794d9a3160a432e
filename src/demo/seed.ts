import { storeTransactionOn } from '../accounts/store/sql-store.ts';
import { DAY_SECONDS, HOUR_SECONDS, nowSeconds } from '../base/time.ts';
import type { DatabaseTransaction } from '../database/transaction.ts';
import { openAccount } from '../payments/commands/kinds/opening.ts';
import { storeFriendship } from '../people/friendships.ts';
import { createProfile } from '../people/profiles.ts';
import { answerRequest, createTransaction } from './acting.ts';
import { openCafe } from './cafe.ts';
import { addUser, CAST, FRIENDSHIPS, type Ids, ROLES, type Role } from './cast.ts';
import { HISTORY, type Scene } from './history.ts';

const MARK = { name: 'demo', value: 'seeded' };
const JOINED_DAYS_AGO = 40;
// No visitor sees it, and it lasts for millions of welcomes and answers.
const FORTUNE_HUNDREDTHS = 10_000_000_000;
const REPLY_SECONDS = 11 * 60;

export class NotADemoDatabase extends Error {
  override readonly name = 'NotADemoDatabase';
}

/** The mark commits with the people and their history, so they are there once or not at all. */
export async function seedOnce(
  transaction: DatabaseTransaction,
  hundredthsEach = FORTUNE_HUNDREDTHS,
): Promise<void> {
  const records = storeTransactionOn(transaction);
  const settings = await records.find('settings', {});
  if (settings.some(({ name }) => name === MARK.name)) return;
  if (settings.length > 0 || (await records.find('users', {}, { limit: 1 })).length > 0)
    throw new NotADemoDatabase();

  const now = nowSeconds();
  const ids = {} as Ids;
  for (const role of ROLES)
    ids[role] = await addPerson(transaction, role, now - JOINED_DAYS_AGO * DAY_SECONDS, hundredthsEach);
  for (const role of ROLES)
    for (const friend of FRIENDSHIPS[role] ?? [])
      await storeFriendship(transaction.queries, ids[role], ids[friend], 'friend');
  for (const scene of HISTORY) await play(transaction, ids, scene, now);
  await openCafe(transaction, ids);
  await records.insert('settings', MARK);
}

async function addPerson(
  transaction: DatabaseTransaction,
  role: Role,
  joinedAt: number,
  hundredths: number,
): Promise<number> {
  const id = await addUser(transaction, CAST[role], joinedAt);
  await createProfile(transaction, id);
  await openAccount(transaction, id, hundredths, { backdatedTo: joinedAt });
  return id;
}

async function play(transaction: DatabaseTransaction, ids: Ids, scene: Scene, now: number): Promise<void> {
  const [hoursAgo, actor, verb, target, amount, audience, note, { likes = [], comments = [] } = {}] = scene;
  // Some minutes earlier, or all would happen at the same minute of the hour.
  const time = now - hoursAgo * HOUR_SECONDS - ((hoursAgo * 17) % 60) * 60;
  const action = verb === 'pays' ? 'pay' : 'request';
  const input = { targetID: ids[target], action, amount, audience, note } as const;
  const { id } = await createTransaction(
    transaction,
    ids[actor],
    input,
    action === 'pay' ? time : time - REPLY_SECONDS,
  );
  if (action === 'request') await answerRequest(transaction, { id, target_id: ids[target] }, 'approve', time);

  const reaction = (role: Role, place: number) => ({
    transaction_id: id,
    user_id: ids[role],
    created_at: time + (place + 1) * REPLY_SECONDS,
  });
  if (likes.length > 0) await transaction.queries.insertInto('likes').values(likes.map(reaction)).execute();
  await transaction.insertReturningIds(
    'comments',
    comments.map(([author, text], place) => ({ ...reaction(author, place), text })),
  );
}
