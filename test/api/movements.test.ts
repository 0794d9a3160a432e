import { parse } from 'csv-parse/sync';
import { expect, test } from 'vitest';
import { DAY_SECONDS, nowSeconds } from '../../src/base/time.ts';
import { MAX_ENTRIES_PER_CALL } from '../../src/payments/statement/movement-list.ts';
import { ok, refused } from '../support/caller.ts';
import { passSeconds } from '../support/clock.ts';
import { queueOn } from '../support/commands.ts';
import { startSite } from '../support/site.ts';
import { scanFinder, statementsOf } from '../support/statements.ts';
import { times } from '../support/waiting.ts';

const site = await startSite();
const queue = queueOn(site.database);

test('every change of the balance is listed, the newest first, and no request that moved nothing', async () => {
  const date = passSeconds(0);
  const [person, friend, leaver] = await site.signUpMany(3);
  const payment = await ok(person.pay(friend, 12.5, { note: '=Lunch' }));
  const request = await ok(person.request(leaver, 0.1, { note: 'Tea' }));
  await ok(person.request(friend, 7));
  await queue.grant([person.id], 300, 'Prize');
  await ok(leaver.answer(request, 'approve'));
  await ok(leaver.delete('/me'));

  const { movements, pagination } = await ok(person.get('/me/movements'));
  const gone = expect.objectContaining({ id: leaver.id, deleted: true });
  expect(movements).toEqual(
    [
      { type: 'request', amount: 0.1, balance: 490.6, note: 'Tea', other: gone, transactionID: request.id },
      { type: 'grant', amount: 3, balance: 490.5, note: 'Prize' },
      {
        type: 'payment',
        amount: -12.5,
        balance: 487.5,
        note: '=Lunch',
        other: payment.target,
        transactionID: payment.id,
      },
      { type: 'opening', amount: 500, balance: 500, note: '' },
    ].map((movement) => ({ id: expect.any(Number), date, ...movement })),
  );
  expect(pagination).toEqual({ lastMovementID: movements[3].id });
  expect((await ok(friend.get('/me/movements?limit=1'))).movements).toMatchObject([
    { amount: 12.5, balance: 512.5, other: payment.actor },
  ]);
});

test('its pages add up to the balance, and a block hides none of it', async () => {
  const [person, other] = await site.signUpMany(2);
  await times(130, (n) => {
    const [from, to] = n % 3 ? [person, other] : [other, person];
    return queue.create(from.id, { targetID: to.id, amount: (n + 1) / 100, note: 'n' });
  });
  await ok(other.relate(person, 'blocked'));
  const pages = [];
  let last = '';
  do {
    const { movements, pagination } = await ok(person.get(`/me/movements?limit=500&lastMovementID=${last}`));
    pages.push(movements);
    last = pagination.lastMovementID;
  } while (last !== null);
  expect(pages.map(({ length }) => length)).toEqual([100, 31, 0]);
  const hundredths = pages.flat().reduce((sum, { amount }) => sum + Math.round(amount * 100), 0);
  expect([hundredths / 100, pages[0][0].other.id]).toEqual([await person.balance(), other.id]);
  expect((await ok(person.get('/me/movements'))).movements).toHaveLength(25);
  await refused(person.get('/me/movements?lastMovementID=last'), 400, 'invalid_field', 'lastMovementID');
});

const notesOf = async (person, query) =>
  (await ok(person.get(`/me/movements?${new URLSearchParams(query)}`))).movements.map(({ note }) => note);

test("a search finds notes, people and amounts as they are typed, among one's own movements alone", async () => {
  const [person, jose, other] = await site.signUpMany(3);
  await ok(jose.put('/me', { firstName: 'José', lastName: 'García' }));
  await ok(other.put('/me', { firstName: 'Łukasz O’Brien', lastName: 'Иванов' }));
  await ok(person.pay(jose, 12.5, { note: 'Café with 100% cream' }));
  await ok(other.pay(person, 3, { note: '拉面 and rent 🍜' }));
  await ok(other.pay(jose, 3, { note: 'Cafe of other people', audience: 'public' }));
  await queue.grant([person.id], 300, 'Prize');
  const [cafe, rent] = ['Café with 100% cream', '拉面 and rent 🍜'];
  for (const [query, notes] of [
    ['CAFE', [cafe]],
    ['garcia cream jose', [cafe]],
    ['Garsia', [cafe]],
    [`@${jose.username}`, [cafe]],
    ['12,5', [cafe]],
    ['%', [cafe]],
    ['lukasz obrien ivanov', [rent]],
    ['拉面', [rent]],
    ['🍜', [rent]],
    ['3.00', ['Prize', rent]],
    ['grant', ['Prize']],
    ['tent', []],
    ['cream rent', []],
    [' ', ['Prize', rent, cafe, '']],
  ])
    expect(await notesOf(person, { query }), query).toEqual(notes);
  await refused(person.get(`/me/movements?query=${'x'.repeat(501)}`), 400, 'invalid_field', 'query');
});

test('an amount is found as any locale shows it', async () => {
  const [person, other] = await site.signUpMany(2);
  await queue.grant([person.id], 100_000, 'Prize');
  await ok(person.pay(other, 1400, { note: 'Rent' }));
  for (const query of ['1400', '1,400', '−¤1,400.00', '1.400,00', "1'400"])
    expect(await notesOf(person, { query }), query).toEqual(['Rent']);
  expect(await notesOf(person, { query: '1.40' })).toEqual([]);
});

test('one search reads a bounded part of a long history, by an index, and its pages lead on', async () => {
  const [person, other] = await site.signUpMany(2);
  const pay = (note) => queue.create(person.id, { targetID: other.id, amount: 0.01, note });
  await pay('needle');
  await times(MAX_ENTRIES_PER_CALL, () => pay('hay'));
  const first = await ok(person.get('/me/movements?query=needle'));
  expect(first).toEqual({ movements: [], pagination: { lastMovementID: expect.any(Number) } });
  const statements = await statementsOf(async () =>
    expect(
      await ok(person.get(`/me/movements?query=needle&lastMovementID=${first.pagination.lastMovementID}`)),
    ).toMatchObject({
      movements: [{ note: 'needle' }],
      pagination: { lastMovementID: null },
    }),
  );
  const scansOf = await scanFinder(site, ['ledger_entries', 'transactions']);
  expect((await Promise.all(statements.map(scansOf))).flat()).toEqual([]);

  const two = await ok(person.get('/me/movements?query=hay&limit=2'));
  const next = await ok(
    person.get(`/me/movements?query=hay&limit=1&lastMovementID=${two.pagination.lastMovementID}`),
  );
  expect([...two.movements, ...next.movements].map(({ balance }) => balance)).toEqual([449.99, 450, 450.01]);
});

test('a payment can come with its transaction', async () => {
  const [person, other] = await site.signUpMany(2);
  const liked = await ok(person.like(await ok(person.pay(other, 1))));
  const { movements } = await ok(person.get('/me/movements?include=transaction'));
  expect(movements.map(({ transaction }) => transaction)).toEqual([liked, undefined]);
});

test('the list, the balance history and the statement agree on any days, in any zone', async () => {
  passSeconds(Date.parse('2031-05-09T23:30Z') / 1000 - nowSeconds());
  const [person, other] = await site.signUpMany(2);
  for (const amount of [1, 2, 4]) {
    await ok(person.pay(other, amount));
    passSeconds(2 * DAY_SECONDS);
  }
  for (const [days, amounts, opening, closing] of [
    ['from=2031-05-11&to=2031-05-11', [-2], 499, 497],
    ['from=2031-05-11&to=2031-05-11&timeZone=Etc/Unknown', [-2], 499, 497],
    ['from=2031-05-11&to=2031-05-11&timeZone=Europe/Berlin', [], 499, 499],
    ['from=2031-05-12&timeZone=Europe/Berlin', [-2, -4], 499, 493],
    ['to=2031-05-10', [500, -1], 500, 499],
    ['to=2031-05-08', [], 0, 0],
    ['from=2031-06-01&to=2031-06-30', [], 493, 493],
  ]) {
    const { movements } = await ok(person.get(`/me/movements?${days}`));
    const lines = parse((await person.get(`/me/statement?${days}`)).text, { columns: true, bom: true });
    const { points } = await ok(person.get(`/me/balance-history?${days}`));
    expect(
      [
        movements.map(({ amount }) => amount).reverse(),
        lines.map(({ Amount }) => Number(Amount)),
        points[0].balance,
        points.at(-1).balance,
      ],
      days,
    ).toEqual([amounts, amounts, opening, closing]);
  }
  for (const path of ['/me/movements', '/me/balance-history'])
    await refused(person.get(`${path}?from=2031-05-11&to=2031-05-10`), 400, 'invalid_field', 'to');
});
