// A request is authorised again once it has its locks, since it may have waited for them.
import { setTimeout as sleep } from 'node:timers/promises';
import Fastify from 'fastify';
import { describe, expect, test, vi } from 'vitest';
import { actingAs } from '../../src/actors/actor.ts';
import { enforcePermissions } from '../../src/actors/routes.ts';
import { signedInActor } from '../../src/actors/sign-ins.ts';
import { MintOperation } from '../../src/organising/money/mint-operation.ts';
import { CreateTransaction } from '../../src/payments/commands/kinds/create-transaction.ts';
import { SplitBill } from '../../src/payments/commands/kinds/split.ts';
import { runWithin } from '../../src/payments/commands/run.ts';
import { ok, refused } from '../support/caller.ts';
import { queueOn, setSuspended } from '../support/commands.ts';
import { startSite } from '../support/site.ts';

const site = await startSite({ logLevel: 'silent' });
const queue = queueOn(site.database);
const paymentTo = ({ id }) => ({ targetID: id, amount: 1, note: 'n' });
const actorOf = async (person) => signedInActor({ id: (await person.sessions())[0].id, userId: person.id });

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
      new MintOperation(actingAs(person.id), {
        kind: 'grant',
        amount: 100,
        note: 'For me',
        recipients: { scope: 'people', groupName: null, userIds: [person.id] },
      }),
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
