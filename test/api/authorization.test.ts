// A request is authorised again once it has its locks, since it may have waited for them.
import { setTimeout as sleep } from 'node:timers/promises';
import Fastify from 'fastify';
import { describe, expect, test, vi } from 'vitest';
import { actingAs } from '../../src/actors/actor.ts';
import { enforcePermissions } from '../../src/actors/routes.ts';
import { signedInActor } from '../../src/actors/sign-ins.ts';
import { actorWithRole } from '../../src/actors/staff.ts';
import { lockAccounts } from '../../src/ledger/accounts.ts';
import { MINT } from '../../src/ledger/transfers.ts';
import { MintOperation } from '../../src/organising/money/mint-operation.ts';
import { Reversal } from '../../src/organising/money/reversal.ts';
import { getRowForOrganiser } from '../../src/organising/oversight/disclosed.ts';
import { CreateTransaction } from '../../src/payments/commands/kinds/create-transaction.ts';
import { SplitBill } from '../../src/payments/commands/kinds/split.ts';
import { runWithin } from '../../src/payments/commands/run.ts';
import { ok, refused } from '../support/caller.ts';
import { queueOn, setRole, setSuspended } from '../support/commands.ts';
import { startSite } from '../support/site.ts';
import { groupOf, signUpStaff } from '../support/staff.ts';
import { PATIENTLY } from '../support/waiting.ts';

let admittedCount = 0;
const site = await startSite({ logLevel: 'silent' }, (app) =>
  app.addHook('preHandler', async () => {
    admittedCount++;
  }),
);
// A site's last organiser could not be demoted.
const head = await signUpStaff(site);
const queue = queueOn(site.database);
const paymentTo = ({ id }) => ({ targetID: id, amount: 1, note: 'n' });
const actorOf = async (person) => signedInActor({ id: (await person.sessions())[0].id, userId: person.id });

const grantTo = ({ id }) => ({
  kind: 'grant',
  amount: 100,
  note: 'n',
  recipients: { scope: 'people', groupName: null, userIds: [id] },
});
const organiserActorOf = async (person) =>
  actorWithRole(site.queries, { id: (await person.sessions())[0].id, userId: person.id });

const ENDINGS = {
  'a suspension': (person) => setSuspended(site, person, true),
  'a sign-out': (person) => ok(person.post('/logout')),
};

test.each(Object.entries(ENDINGS))(
  'a command that comes after %s is refused, and its batch goes on',
  async (_name, end) => {
    const [payer, payee] = await site.signUpMany(2);
    const [ended, other] = [await actorOf(payer), await actorOf(payee)];
    await end(payer);
    const outcomes = await Promise.allSettled([
      queue.submit(CreateTransaction.from(ended, paymentTo(payee))),
      queue.submit(CreateTransaction.from(other, paymentTo(payer))),
    ]);
    expect(outcomes.map(({ value, reason }) => value?.balance ?? reason.code)).toEqual([
      'not_signed_in',
      499,
    ]);
  },
);

test.each(Object.entries({ ...ENDINGS, 'a demotion': (person) => setRole(site, person, 'moderator') }))(
  "an organiser's command that comes after %s is refused, and its batch goes on",
  async (_name, end) => {
    const [organiser, pupil] = [await signUpStaff(site), await site.signUp()];
    const actors = [await organiserActorOf(organiser), await organiserActorOf(head)];
    await end(organiser);
    const outcomes = await Promise.allSettled(
      actors.map((actor) => queue.submit(new MintOperation(actor, grantTo(pupil)))),
    );
    expect(outcomes.map(({ value, reason }) => value?.count ?? reason.code)).toEqual(['not_allowed', 1]);
    expect(await pupil.balance()).toBe(501);
  },
);

describe.skipIf(site.kind === 'sqlite')('with locks on rows', () => {
  const CALLS = {
    'a payment': (caller, other) => caller.pay(other, 1),
    'a signed payment': (caller, other) => caller.paySigned(other, 1),
    'an approval': (caller, _other, request) => caller.answer(request, 'approve'),
    'a split': (caller, other) => caller.split(2, [{ targetID: other.id }]),
    'a comment': (caller, _other, request) => caller.comment(request, 'Hi'),
    'a block': (caller, other) => caller.relate(other, 'blocked'),
  };

  describe.each(Object.entries(ENDINGS))('once %s has returned', (_name, end) => {
    test.each(Object.entries(CALLS))(
      "%s that was waiting for the other's account is refused",
      async (_call, call) => {
        const [caller, other] = await site.signUpMany(2);
        const request = await ok(other.request(caller, 1));
        const { answer } = await site.database.untimedQueries.transaction().execute(async (queries) => {
          await queries
            .selectFrom('ledger_accounts')
            .select('id')
            .where('id', '=', other.id)
            .forUpdate()
            .execute();
          const answer = call(caller, other, request);
          await sleep(200);
          await end(caller);
          return { answer };
        });
        await refused(answer, 401, 'not_signed_in');
        expect([await other.balance(), await other.notifications()]).toEqual([500, []]);
      },
    );
  });

  // MySQL ends all overdue waits at once, so a suspension and the call in its way could both start again, in step.
  test("a call that has waited in vain for the other's account lets go of its caller's", async () => {
    const [caller, other] = [await site.signUp(), await site.signUp()];
    const request = await ok(other.request(caller, 1));
    const isCallerFree = () =>
      site.database.transaction(
        async ({ queries }) => (await lockAccounts(queries, [caller.id], true)).size > 0,
      );
    const { answer } = await site.database.untimedQueries.transaction().execute(async (queries) => {
      await lockAccounts(queries, [other.id]);
      const answer = caller.comment(request, 'Hi');
      await expect.poll(isCallerFree, PATIENTLY).toBe(false);
      await expect.poll(isCallerFree, PATIENTLY).toBe(true);
      return { answer };
    });
    await ok(answer);
  });

  // A real demotion would wait for the locks that are held here, so its write stands in for it.
  test.each([
    [
      'demoted',
      (queries, { id }) =>
        queries.updateTable('profiles').set({ role: null }).where('user_id', '=', id).execute(),
    ],
    ['signed out', (_queries, organiser) => ok(organiser.post('/logout'))],
  ])('an organiser who is %s while their calls wait for a lock changes nothing', async (_name, end) => {
    const [[payer, payee], organiser] = [await site.signUpMany(2), await signUpStaff(site)];
    const group = await groupOf(head, [payer, payee]);
    const { id } = await ok(head.post('/admin/grants', { group, amount: 1, note: 'n' }));
    const paid = await ok(payer.pay(payee, 1));
    await ok(payee.post('/reports', { transactionID: paid.id }));
    const [report] = (await ok(head.get('/admin/reports'))).reports;
    const calls = [
      ['POST', `/admin/transactions/${paid.id}/reverse`, { note: 'n' }],
      ['POST', '/admin/charges', { group, amount: 1, note: 'n' }],
      ['POST', `/admin/grants/${id}/undo`],
      ['POST', '/admin/reset', { group, balance: 0, note: 'n' }],
      ['PATCH', `/admin/members/${payer.id}`, { suspended: true }],
      ['DELETE', `/admin/members/${payer.id}`],
      ['PUT', `/admin/reports/${report.id}`, { action: 'hide' }],
      ['PUT', '/admin/settings', { oversight: true }],
    ];
    const state = () =>
      Promise.all(
        [`members/${payer.id}`, 'log?limit=1', 'settings', 'reports'].map((path) =>
          ok(head.get(`/admin/${path}`)),
        ),
      );
    const before = await state();
    const answers = await site.database.untimedQueries.transaction().execute(async (queries) => {
      await lockAccounts(queries, [MINT, payer.id]);
      admittedCount = 0;
      const answers = calls.map((call) => organiser.send(...call));
      await expect.poll(() => admittedCount, PATIENTLY).toBe(calls.length);
      await sleep(200);
      await end(queries, organiser);
      return answers;
    });
    // This message shows that the call had been admitted, and was refused under its locks.
    for (const answer of answers)
      expect((await refused(answer, 403, 'not_allowed')).body.error).toContain('so nothing was done');
    expect(await state()).toEqual(before);
  });

  test('a demotion does not return before a reversal that was already authorised has committed', async () => {
    const [[payer, payee], organiser] = [await site.signUpMany(2), await signUpStaff(site)];
    const { id } = await ok(payer.pay(payee, 1, { audience: 'public' }));
    const actor = await organiserActorOf(organiser);
    const command = new Reversal(actor, await getRowForOrganiser(site.queries, actor, id), 'n');
    const returned = vi.fn();
    const { demoting } = await site.database.transaction(async (transaction) => {
      await runWithin(transaction, command);
      const demoting = setRole(site, organiser, 'member').then(returned);
      await sleep(200);
      expect(returned).not.toHaveBeenCalled();
      return { demoting };
    });
    await demoting;
    expect(await payee.balance()).toBe(500);
  });

  test('a suspension does not return before a payment that was already authorised has committed', async () => {
    const [payer, payee] = await site.signUpMany(2);
    const command = CreateTransaction.from(await actorOf(payer), paymentTo(payee));
    const returned = vi.fn();
    const { suspending } = await site.database.transaction(async (transaction) => {
      await runWithin(transaction, command);
      const suspending = setSuspended(site, payer, true).then(returned);
      await sleep(200);
      expect(returned).not.toHaveBeenCalled();
      return { suspending };
    });
    await suspending;
    expect(await payee.balance()).toBe(501);
  });
});

test('a command needs its permission', async () => {
  const [person, other] = await site.signUpMany(2);
  const asker = { accountId: person.id, permissions: ['request'] };
  const reader = { accountId: person.id, permissions: ['read'] };
  const outcomes = await Promise.allSettled(
    [
      CreateTransaction.from(asker, { ...paymentTo(other), action: 'request' }),
      CreateTransaction.from(asker, paymentTo(other)),
      new SplitBill(reader, { amount: 1, note: 'n', shares: [{ targetID: other.id }] }),
      new MintOperation(actingAs(person.id), grantTo(person)),
    ].map(queue.submit),
  );
  expect(outcomes.map(({ value, reason }) => value?.status ?? reason.code)).toEqual([
    'pending',
    ...Array(3).fill('not_allowed'),
  ]);
});

test('a route that names no permission cannot be added', () => {
  const app = Fastify();
  enforcePermissions(app);
  expect(() => app.get('/new', () => {})).toThrow('GET /new must name a permission');
});
