import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { verifyReceipt } from '../../src/receipts/index.ts';
import { withOther } from '../support/browser.ts';
import { runTessera, startBuiltServer } from '../support/built-server.ts';
import { ok } from '../support/caller.ts';
import { editsOf } from '../support/receipts.ts';
import { scratchFolder } from '../support/scratch.ts';

const server = await startBuiltServer({ UNSIGNED_DAILY_LIMIT: '20' });

test('beyond the limit the page offers to sign, a failed prompt pays nothing, and a lost call is signed once', async () => {
  const { phone, me, other } = await withOther(server, 'limited');
  await phone.page.goto(`/app/pay/${other.id}`);
  await phone.reviewPayment('50', 'Rent');
  await phone.press('Pay ¤50.00');
  await phone.sees('leaves ¤20.00 to pay without a signature');
  await phone.page.route('/transactions', (route) => route.abort(), { times: 1 });
  await phone.press('Sign and pay ¤50.00');
  await phone.sees('has not gone through so far');
  await phone.page.reload();
  await phone.answerPrompts(false);
  await phone.press('Try again');
  await phone.sees('Signed with a passkey');
  await phone.answerPrompts(true);

  await phone.page.goto(`/app/transactions/${(await ok(other.request(me, 30))).id}`);
  await phone.press('Approve and pay ¤30.00');
  await phone.press('Sign and pay ¤30.00');
  await phone.sees('Signed with a passkey');

  await phone.page.goto(`/app/pay/${other.id}`);
  await phone.reviewPayment('1', 'Never');
  await phone.page.getByLabel('Sign with my passkey').check();
  await phone.passVerification(false);
  await phone.press('Sign and pay ¤1.00');
  await phone.sees('The passkey prompt was closed');
  expect(await other.balance()).toBe(580);
});

test('Chromium signs a payment, whose downloaded receipt verifies with the server gone, and fails after any edit', async () => {
  const { phone, other } = await withOther(server, 'signer');
  await phone.page.goto(`/app/pay/${other.id}`);
  await phone.reviewPayment('12,5', 'Lunch 🍜');
  await phone.page.getByLabel('Sign with my passkey').check();
  await phone.press('Sign and pay ¤12.50');
  const { name, text } = await phone.download('Download receipt');
  const key = await phone.page.getByText(/^[0-9a-f]{64}$/).innerText();
  expect(phone.errors).toEqual([]);
  await server.stop();

  const folder = scratchFolder();
  function check(content) {
    writeFileSync(join(folder, name), content);
    return runTessera(['verify-receipt', name, '--key', key], folder);
  }
  expect(check(text)).toMatchObject({
    status: 0,
    stdout: expect.stringMatching(/From: +@signer.*To: +@other-signer.*12\.50 credits.*"Lunch 🍜"/s),
  });
  expect(check(text.replace('12.5', '125')).status).toBe(1);
  const passing = [];
  for (const edited of editsOf(text))
    await Promise.resolve(edited)
      .then(JSON.parse)
      .then(verifyReceipt)
      .then(
        () => passing.push(edited),
        () => {},
      );
  expect(passing).toEqual([]);
  expect(runTessera(['audit'], server.folder).status).toBe(0);
});
