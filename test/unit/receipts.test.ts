import { createHash } from 'node:crypto';
import { expect, test } from 'vitest';
import { ReceiptError, verifyReceipt } from '../../src/receipts/index.ts';
import { formatStatement } from '../../src/receipts/statement.ts';
import { editsOf, makeReceipt, STATEMENT } from '../support/receipts.ts';

const verdictOf = (receipt, expected?) =>
  verifyReceipt(receipt, expected).then(
    () => 'valid',
    (error) => (error instanceof ReceiptError ? error.code : error),
  );
const text = JSON.stringify(STATEMENT);

test.each([-7, -8, -257, -48])('with algorithm %i it verifies, and names the key', async (algorithm) => {
  const receipt = await makeReceipt(text, {}, algorithm);
  expect(await verifyReceipt(receipt)).toEqual({
    statement: STATEMENT,
    origin: 'https://pay.example',
    keyFingerprint: createHash('sha256').update(Buffer.from(receipt.publicKey, 'base64url')).digest('hex'),
  });
});

test.each([-7, -8])('with algorithm %i no character can be changed', async (algorithm) => {
  const verdicts = new Set();
  for (const edited of editsOf(JSON.stringify(await makeReceipt(text, {}, algorithm)))) {
    const parsed = await Promise.resolve(edited)
      .then(JSON.parse)
      .catch(() => undefined);
    verdicts.add(await verdictOf(parsed));
  }
  expect([...verdicts].sort()).toEqual(['invalid_receipt', 'malformed_receipt']);
});

test('nothing can be added', async () => {
  const receipt = await makeReceipt();
  const { assertion } = receipt;
  for (const more of [
    { amount: 1000 },
    { assertion: { ...assertion, note: 'x' } },
    { assertion: { ...assertion, clientExtensionResults: { paid: true } } },
    { assertion: { ...assertion, response: { ...assertion.response, userHandle: 'AA' } } },
    { publicKey: `${receipt.publicKey}=` },
  ])
    expect(await verdictOf({ ...receipt, ...more })).toBe('malformed_receipt');
});

test('a true signature does not help a statement in another form, or a ceremony of another kind', async () => {
  for (const statement of [
    ` ${text}`,
    text.replace('"amount":12.5', '"amount":1,"amount":12.5'),
    text.replace('12.5', '12.50'),
    text.replace('12.5', '"12.5"'),
    text.replace('12.5', '12.505'),
    text.replace('"version":1', '"version":2'),
    text.replace('"friends"', '"all"'),
    text.replace('1800000000', '9000000000000000'),
    'null',
  ])
    expect(await verdictOf(await makeReceipt(statement)), statement).toBe('malformed_receipt');
  for (const overrides of [
    { flags: { userVerified: false } },
    { flags: { userPresent: false } },
    { clientData: { type: 'webauthn.create' } },
  ])
    expect(await verdictOf(await makeReceipt(text, overrides))).toBe('invalid_receipt');
  expect(await verdictOf(await makeReceipt(text.replace('pay.example', 'bank.example')))).toBe(
    'invalid_receipt',
  );
});

test('only the demanded key tells a forgery from the real one', async () => {
  const [real, forged] = [await makeReceipt(), await makeReceipt(text.replace('12.5', '1250'))];
  const { keyFingerprint } = await verifyReceipt(real);
  const key = keyFingerprint.toUpperCase().replace(/../g, '$&: ');
  expect([await verdictOf(real, { key }), await verdictOf(forged), await verdictOf(forged, { key })]).toEqual(
    ['valid', 'valid', 'key_mismatch'],
  );
  for (const expected of [
    { key: '' },
    { key: undefined },
    { key: keyFingerprint.slice(0, 8) },
    { fingerprint: key },
    key,
  ])
    expect(await verdictOf(real, expected)).toBe('invalid_argument');
});

test("a standing order's receipt holds only for a run within what was signed", async () => {
  const schedule = {
    every: 'month',
    start: '2027-01-31T09:00',
    timeZone: 'Europe/Berlin',
    until: '2027-03-31',
  };
  const order = await makeReceipt(formatStatement({ ...STATEMENT, version: 2, schedule }));
  const run = { number: 2, due: '2027-02-28T09:00', amount: 12.5 };
  expect(await verifyReceipt({ ...order, run })).toMatchObject({ run, statement: { schedule } });
  for (const changes of [
    { amount: 12.51 },
    { due: '2027-03-03T09:00' },
    { number: 0 },
    { number: 4, due: '2027-04-30T09:00' },
  ])
    expect(await verdictOf({ ...order, run: { ...run, ...changes } })).toBe('invalid_receipt');
  for (const receipt of [
    order,
    { ...order, run: { ...run, paid: true } },
    { ...order, run: { ...run, number: '2' } },
    { ...(await makeReceipt()), run },
    { ...(await makeReceipt(formatStatement({ ...STATEMENT, schedule }))), run },
    await makeReceipt(formatStatement({ ...STATEMENT, version: 2 })),
  ])
    expect(await verdictOf(receipt)).toBe('malformed_receipt');
});
