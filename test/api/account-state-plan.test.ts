import { sql } from 'kysely';
import { expect, test } from 'vitest';
import { readAccountStates } from '../../src/notifications/live/account-states.ts';
import { startSite } from '../support/site.ts';
import { planOf, statementsOf } from '../support/statements.ts';

const site = await startSite();

test("looking for someone's news never searches those of a busy account", async () => {
  const [shop] = await site.signUpMany(3);
  const row = { user_id: shop.id, type: 'payment_received', actor_id: shop.id, created_at: 2 ** 40 };
  await site.database.transaction(({ insertReturningIds }) =>
    insertReturningIds('notifications', Array(3000).fill(row)),
  );
  await sql.raw(site.kind === 'mysql' ? 'analyze table notifications' : 'analyze').execute(site.queries);

  let pulses: Awaited<ReturnType<typeof readAccountStates>>;
  const [statement] = await statementsOf(async () => {
    pulses = await readAccountStates(site.queries, [1, 2, 3]);
  });
  expect([...pulses.values()].flatMap(({ latestId }) => latestId ?? [])).toEqual([3000]);
  const rows = await planOf(site, statement);
  const steps = rows.map(
    (step) => step.detail ?? step['QUERY PLAN'] ?? `${step.type} ${step.key} ${step.Extra}`,
  );
  expect(steps).toContainEqual(expect.stringMatching(/(SEARCH|Backward|^ref) .*notifications_by_user_id_id/));
  expect(steps.join()).not.toMatch(/sort|TEMP B-TREE/i);
});
