import { connect } from 'node:net';
import { expect, test } from 'vitest';
import { ok } from '../support/caller.ts';
import { openAccount, setMember } from '../support/shared-accounts.ts';
import { buy, listItem } from '../support/shop.ts';
import { startSite } from '../support/site.ts';
import { daily, makeOrder, runDueOrders } from '../support/standing-orders.ts';
import { statementsOf } from '../support/statements.ts';

const site = await startSite();

/** Someone who has this many of everything that a route lists. */
async function personWith(count) {
  const [person, ...others] = await site.signUpMany(1 + 3 * count);
  const [friends, askers, blocked] = [0, 1, 2].map((part) => others.slice(part * count, (part + 1) * count));
  const payment = await ok(person.pay(friends[0], 1, { audience: 'public' }));
  const club = await openAccount(person);
  for (const [n, friend] of friends.entries()) {
    await person.befriend(friend);
    await ok(friend.put('/me', { firstName: `Zed${count}x${count}` }));
    await ok(friend.paySigned(person, 1));
    await ok(friend.request(person, 1));
    await ok(friend.put(`/transactions/${payment.id}/like`));
    await ok(friend.comment(payment, 'Hi'));
    await ok(person.comment(payment, 'Hello'));
    await ok(friends[0].refund(payment, { amount: 0.1 }));
    await ok(person.split(1, [{ targetID: friend.id }]));
    await ok(buy(person, await listItem(friend, { name: `Tea${count}x${count}` })));
    await listItem(person);
    await ok(setMember(person, club, friend, 'viewer'));
    await ok(setMember(friend, await openAccount(friend), person, 'spender', 1));
    await makeOrder(person, friend, 1);
    await makeOrder(friend, person, 9000, { schedule: daily(0) });
    await ok(askers[n].relate(person, 'friend'));
    await ok(person.relate(blocked[n], 'blocked'));
    await ok(person.addPasskey(person.newDevice()));
  }
  await runDueOrders(site);
  return { person, club, payment, friends, count };
}

const [few, many] = [await personWith(2), await personWith(6)];

test.each([
  '/transactions',
  '/transactions?feed=user',
  '/transactions/outstanding',
  '/transactions/PAYMENT/likes',
  '/transactions/PAYMENT/comments',
  '/transactions/PAYMENT/refunds',
  '/splits',
  '/profiles/PERSON/friends',
  '/profiles/PERSON/friends?order=name',
  '/profiles?query=zedCOUNTxCOUNT',
  '/items?query=teaCOUNTxCOUNT',
  '/items?sellerID=PERSON',
  '/orders',
  '/me/accounts',
  '/accounts/CLUB/members',
  '/standing-orders',
  '/standing-orders?direction=incoming',
  '/me/friend-requests',
  '/me/blocked',
  '/me/notifications',
  '/me/passkeys',
  '/me/events',
  '/me/balance-history',
  '/me/movements',
  '/me/statement',
  '/me/export',
])('%s makes no query per row', async (pattern) => {
  const sizes = [];
  const counts = [];
  for (const { person, club, payment, count } of [few, many]) {
    const path = pattern
      .replace('PAYMENT', payment.id)
      .replace('CLUB', club.id)
      .replace('PERSON', person.id)
      .replaceAll('COUNT', count);
    const statements = await statementsOf(async () => {
      const answer = await fetch(site.url + path, { headers: person.jar.header });
      expect(answer.status).toBe(200);
      sizes.push((await answer.text()).length);
    });
    counts.push(statements.length);
  }
  if (!pattern.includes('balance')) expect(sizes[1]).toBeGreaterThan(sizes[0]);
  expect(counts[1]).toBe(counts[0]);
});

test('requests that arrive together share one look at their sign-ins, and each gets its own', async () => {
  const callers = [many.person, ...many.friends];
  const cookies = [...callers.map(({ jar }) => jar.header), { cookie: `tessera_session=${'x'.repeat(43)}` }];
  let answers = [];
  const statements = await statementsOf(async () => {
    answers = await Promise.all(cookies.map((headers) => site.app.inject({ url: '/me', headers })));
  });
  expect(answers.map((answer) => answer.json().profile?.id)).toEqual([
    ...callers.map(({ id }) => id),
    undefined,
  ]);
  expect(statements.filter(({ sql }) => sql.includes('token_hash'))).toHaveLength(1);
});

test.runIf(site.kind === 'sqlite')(
  'a burst within one turn of the event loop is not taken for overload',
  async () => {
    const { jar } = few.person;
    const request = `GET /checkAuthentication HTTP/1.1\r\nhost: localhost\r\ncookie: ${jar.header.cookie}\r\n\r\n`;
    const sockets = Array.from({ length: 25 }, () => connect(new URL(site.url).port, 'localhost'));
    const ask = (socket, count) =>
      new Promise((resolve) => {
        let text = '';
        socket.removeAllListeners('data').write(request.repeat(count));
        socket.on('data', (chunk) => {
          text += chunk;
          const statuses = text.match(/(?<=HTTP\/1.1 )\d+/g);
          if (statuses?.length === count) resolve(statuses);
        });
      });
    await Promise.all(sockets.map((socket) => ask(socket, 1)));
    const statuses = await Promise.all(sockets.map((socket) => ask(socket, 100)));
    for (const socket of sockets) socket.destroy();
    expect(statuses.flat()).toEqual(Array(2500).fill('200'));
  },
);
