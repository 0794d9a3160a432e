import { expect, test } from 'vitest';
import { NOTIFICATION_TYPES, STAFF_TYPES } from '../../src/notifications/types.ts';
import { messageOf } from '../../src/outbound/push/message.ts';
import { subjectOf } from '../../src/outbound/push/sealing.ts';
import { addressOf } from '../../web/src/features/activity/address.ts';
import { tagOf, unreadableText, wordingOf } from '../../web/src/worker/push-wording.ts';

// RFC 8291, section 4.
const MAX_TEXT_BYTES = 3993;

const ada = { id: 7, username: 'ada', displayName: 'Ada Lovelace' };
const showing = { showsDetails: true, siteName: 'Class', currencySign: '¤' };

/** It has every part that a notification can have. */
function sampleOf(type: string, { person = ada, note = 'Lunch', amount = 12.75, id = 1 } = {}) {
  const texts = { id, amount, note };
  return {
    id,
    type,
    actor: person,
    by: person,
    account: person,
    transaction: { ...texts, balance: 432 },
    movement: { ...texts, amount: -amount, balance: 432 },
    standingOrder: { ...texts, action: 'pay' },
    comment: { id, text: note },
  };
}

const wordsOf = (notification, showsDetails = true) =>
  wordingOf(messageOf(notification, { ...showing, showsDetails }));

test.each(NOTIFICATION_TYPES)('%s has a sentence, and by default no amount or note', (type) => {
  const sample = sampleOf(type);
  expect(JSON.stringify(messageOf(sample, { ...showing, showsDetails: false }))).not.toMatch(
    /12\.75|432|Lunch/,
  );
  for (const { title, body } of [wordsOf(sample), wordsOf(sample, false)]) {
    expect(title).not.toBe(unreadableText());
    expect(title + body).not.toMatch(/undefined|[{}]/);
    expect(body.includes('@ada'), 'a name comes with its username').toBe(title.includes('Ada'));
  }
  if (STAFF_TYPES.includes(type))
    expect(wordsOf({ ...sample, by: undefined }).title).toMatch(/^The site's operator/);
});

test('the details are the amount, and the note or the comment', () => {
  expect(wordsOf(sampleOf('payment_received'))).toEqual({
    title: expect.stringMatching(/^Ada Lovelace paid you ¤12[.,]75$/),
    body: '\u200e@ada\nLunch',
  });
  const movementOf = (type) => ({ ...sampleOf(type), transaction: undefined, standingOrder: undefined });
  expect(wordsOf(movementOf('charge_made')).title).toMatch(/charged you ¤12/);
  expect(wordsOf(movementOf('balance_reset')).title).toMatch(/reset your balance to ¤432/);
  expect(wordsOf({ ...sampleOf('comment'), comment: { id: 1, text: 'Thanks' } }).body).toMatch(/Thanks$/);
});

test("a name cannot reorder its sentence, and a newer server's type still shows", () => {
  const person = { ...ada, displayName: '\u2069\u202eסוס' };
  expect(wordsOf(sampleOf('like', { person })).title).toBe('\u2068סוס\u2069 liked your transaction');
  expect(wordsOf(sampleOf('something_new')).title).toBe(unreadableText());
});

test.each([
  ['emoji', '👨‍👩‍👧‍👦'],
  ['stacked accents', `字${'\u20d0'.repeat(19)}`],
  ['escapes', '\u0001'],
])('the longest texts of %s fit in one message', (_name, character) => {
  const name = (character < ' ' ? '"' : character).repeat(201);
  const id = Number.MAX_SAFE_INTEGER;
  const person = { id, username: 'u'.repeat(254), displayName: name };
  const sample = sampleOf('standing_order_stopped', {
    person,
    id,
    note: character.repeat(280),
    amount: 999_999_999.99,
  });
  const longest = { ...showing, language: 'de', siteName: name, currencySign: '字'.repeat(32) };
  const message = messageOf(sample, longest);
  expect(message.details.note).toMatch(/…$/);
  expect(Buffer.byteLength(JSON.stringify(message))).toBeLessThanOrEqual(MAX_TEXT_BYTES);
});

test('a retry and a repeated like have the tag of the first, and two payments differ', () => {
  const twice = (type) => new Set([1, 1, 2].map((id) => tagOf({ ...sampleOf(type), id }))).size;
  expect([twice('payment_received'), twice('like')]).toEqual([2, 1]);
});

test.each([
  ['comment', {}, '/app/transactions/1?comment=1'],
  ['payment_received', { transaction: { id: 1, orderID: 2 } }, '/app/orders'],
  ['friend_request', { transaction: undefined }, '/app/people/7'],
  ['run_skipped', {}, '/app/standing-orders/1'],
  ['run_skipped', { standingOrder: { id: 1, action: 'grant' } }, '/app/admin/money'],
  ['account_joined', {}, '/app/shared/7'],
  ['account_joined', { account: { ...ada, deleted: true } }, '/app/shared'],
  ['recovery_issued', {}, '/app/account/recovery'],
])('a push of %s %j leads to %s', (type, parts, address) => {
  const { notification } = messageOf({ ...sampleOf(type), ...parts }, { ...showing, showsDetails: false });
  expect(addressOf(notification)).toBe(address);
});

test('the subject of a token is never a local name', () => {
  const local = ['http://localhost:3000', 'https://pay.local', 'https://pay.internal', 'https://10.0.0.2'];
  expect(subjectOf(local)).toBe('mailto:nobody@example.com');
  for (const origin of ['https://pay.example.org', 'https://pi.tail1.ts.net'])
    expect(subjectOf([...local, origin])).toBe(origin);
});
