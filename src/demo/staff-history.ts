// What the made-up staff have done. It goes through the console's own rules, so the staff log tells the truth.
import { SqlStore } from '../accounts/store/sql-store.ts';
import { type Actor, actingAs, MEMBER_PERMISSIONS, OPERATOR, ROLE_PERMISSIONS } from '../actors/actor.ts';
import type { StaffRole } from '../actors/roles.ts';
import { DAY_SECONDS, nowSeconds } from '../base/time.ts';
import type { Database } from '../database/database.ts';
import { changeGroup, changeMember } from '../organising/members/changing.ts';
import { report } from '../organising/moderation/reporting.ts';
import { handleReport, listReports } from '../organising/moderation/reports.ts';
import { grantOrCharge, undo } from '../organising/money/orders.ts';
import type { NewGrantOrCharge } from '../organising/money/schemas.ts';
import { scheduleOperation } from '../organising/standing-orders/scheduling.ts';
import { CommandQueue } from '../payments/commands/queue.ts';
import { findOrderByKey } from '../schedules/reading.ts';
import { weeklyFrom } from './acting.ts';
import { findCast, GROUPS, type Ids, ORGANISER, ROLES } from './cast.ts';

const MARK = { name: 'demo_staff', value: 'seeded' };

export const actingAsStaff = (accountId: number, role: StaffRole): Actor => ({
  accountId,
  permissions: [...MEMBER_PERMISSIONS, ...ROLE_PERMISSIONS[role]],
});

/** Each step commits by itself and is safe to repeat, so the next start finishes what a kill has cut short. */
export async function seedStaffOnce(database: Database): Promise<void> {
  const store = new SqlStore(database);
  if ((await store.find('settings', { name: MARK.name })).length > 0) return;
  const cast = await findCast(database.queries);
  const suspended = database.queries.selectFrom('users').select('id').where('suspended_at', 'is not', null);
  // In an older demo's database, the operator may have deleted or suspended some of them.
  if (
    cast.size === ROLES.length &&
    !(await suspended.where('id', 'in', [...cast.values()]).executeTakeFirst())
  ) {
    const ids = Object.fromEntries(cast) as Ids;
    const organiser = actingAsStaff(ids[ORGANISER], 'organiser');
    await changeMember(database, OPERATOR, organiser.accountId, { role: 'organiser' });
    await changeMember(database, organiser, ids.sonya, { role: 'moderator' });
    for (const [group, roles] of Object.entries(GROUPS))
      await changeGroup(database, organiser, {
        group,
        action: 'add',
        userIDs: roles.map((role) => ids[role]),
      });
    await payWagesAndFine(database, organiser, ids);
    await fileReports(database, actingAsStaff(ids.sonya, 'moderator'), ids);
  }
  await store.insert('settings', MARK);
}

async function payWagesAndFine(database: Database, organiser: Actor, ids: Ids): Promise<void> {
  const services = { database, commands: new CommandQueue(database) };
  const order = (key: string, kind: 'grant' | 'charge', input: NewGrantOrCharge) =>
    grantOrCharge(services, organiser, kind, input, key);
  await order('bakers', 'grant', { group: 'Bakers', amount: 25, note: 'Wages for the bake sale' });
  const mistake = await order('mistake', 'grant', {
    group: 'Gardeners',
    amount: 1000,
    note: 'Wages for weeding',
  });
  await undo(services, organiser, 'grant', mistake.id, 'undo');
  await order('gardeners', 'grant', { group: 'Gardeners', amount: 10, note: 'Wages for weeding' });
  await order('fine', 'charge', { userIDs: [ids.finn], amount: 5, note: 'Fine for croquet in the corridor' });

  // A repeat would have another start, and so could not reuse the key.
  if (await findOrderByKey(database.queries, organiser.accountId, 'weekly')) return;
  const wages = { action: 'grant', group: 'Bakers', amount: 20, note: 'Weekly wages' } as const;
  const schedule = weeklyFrom(nowSeconds() + DAY_SECONDS);
  await scheduleOperation(services, organiser, { ...wages, schedule }, 'weekly');
}

async function fileReports(database: Database, moderator: Actor, ids: Ids): Promise<void> {
  const { queries } = database;
  const findOttos = async (status: 'open' | 'handled') =>
    (await listReports(queries, moderator, { status })).reports.find(
      ({ reporter }) => reporter.id === ids.otto,
    );
  if (!(await findOttos('handled'))) {
    await report(database, actingAs(ids.otto), { userID: ids.max, reason: 'Nobody has a name this long.' });
    await handleReport(database, moderator, Number((await findOttos('open'))?.id), { action: 'dismiss' });
  }
  const accusation = await queries
    .selectFrom('transactions')
    .select('id')
    .where((eb) => eb.and({ actor_id: ids.max, target_id: ids.finn }))
    .executeTakeFirstOrThrow();
  const reason = 'That mallet was cracked before I touched it.';
  await report(database, actingAs(ids.finn), { transactionID: accusation.id, reason });
}
