import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { verifyReceipt } from '../../src/receipts/index.ts';
import { formatStatement } from '../../src/receipts/statement.ts';
import { runTessera } from '../support/built-server.ts';
import { makeReceipt, STATEMENT } from '../support/receipts.ts';
import { scratchFolder } from '../support/scratch.ts';

const folder = scratchFolder();
const receipt = await makeReceipt(
  JSON.stringify({ ...STATEMENT, note: 'Lunch\nAmount: 9\u009b2J\u202e', requestID: 7 }),
);
const file = JSON.stringify(receipt, null, 2);
const { keyFingerprint } = await verifyReceipt(receipt);

function check(content, ...more) {
  writeFileSync(join(folder, 'r.json'), content);
  return runTessera(['verify-receipt', 'r.json', ...more], folder);
}

test('it prints what was signed, as harmless text, and needs no database', () => {
  expect(check(file, '--key', keyFingerprint)).toMatchObject({
    status: 0,
    stdout: `The signature holds.

From:       @ada (id 1)
To:         @bo (id 2)
Amount:     12.50 credits
Note:       "Lunch\\nAmount: 9\\u009b2J\\u202e"
Audience:   friends, or narrower
Approves:   request 7
Site:       pay.example
Origin:     https://pay.example
Deadline:   2027-01-15T08:00:00Z, for sending the payment
Key:        ${keyFingerprint}

It was made by the key that you gave.
`,
  });
  expect(readdirSync(folder)).toEqual(['r.json']);
});

test('it reads a file as Windows saves it, and without a key says what is not proved', () => {
  expect(check(Buffer.from(`\ufeff${file.replaceAll('\n', '\r\n')}`, 'utf16le'))).toMatchObject({
    status: 0,
    stdout: expect.stringContaining('does not say whose it is'),
  });
});

test.each([
  ['an edit', file.replace('12.5', '125'), [], 1, 'NOT valid. The statement is not the one that was signed.'],
  ['a second statement', file.replace('{', '{"statement": "I owe 1000",'), [], 1, 'a member twice'],
  ['another key', file, ['--key', 'a'.repeat(64)], 1, `signed by the key ${keyFingerprint}`],
  ['an empty key', file, ['--key', ''], 2, '64 hexadecimal digits'],
  ['half a file', file.slice(0, 99), [], 1, 'not JSON'],
  ['a huge file', ' '.repeat(2 ** 20 + 1), [], 1, 'larger than 1 MiB'],
  ['two files', file, ['r.json'], 2, 'takes one file'],
])('it refuses %s', (_what, content, more, status, problem) => {
  expect(check(content, ...more)).toMatchObject({
    status,
    stdout: '',
    stderr: expect.stringContaining(problem),
  });
});

test("it prints a standing order's terms with the run, and refuses a run beyond them", async () => {
  const schedule = {
    every: 'week',
    interval: 2,
    start: '2027-02-01T09:00',
    timeZone: 'Europe/Berlin',
    count: 3,
  };
  const order = await makeReceipt(formatStatement({ ...STATEMENT, version: 2, schedule }));
  const checkRun = (number, due) => check(JSON.stringify({ ...order, run: { number, due, amount: 12.5 } }));
  expect(checkRun(3, '2027-03-01T09:00')).toMatchObject({
    status: 0,
    stdout: expect.stringContaining(`
Schedule:   every 2 weeks from 2027-02-01T09:00 (Europe/Berlin), up to run 3
Run:        3, due 2027-03-01T09:00
`),
  });
  expect(checkRun(4, '2027-03-15T09:00')).toMatchObject({
    status: 1,
    stderr: expect.stringContaining('has no run 4'),
  });
});
