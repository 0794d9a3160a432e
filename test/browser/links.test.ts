import { expect, test } from 'vitest';
import { openPhone } from '../support/browser.ts';
import { startBuiltServer } from '../support/built-server.ts';
import { englishIn } from '../support/languages.ts';
import { scan } from '../support/qr-codes.ts';

const server = await startBuiltServer();

test('a scanned code survives signing up, and the keyboard alone goes from there to the payment', async () => {
  const seller = await openPhone(server.url, {}, { colorScheme: 'dark', ...englishIn('fr-FR', server.url) });
  await seller.signUp('seller');
  await seller.follow('Your QR code');
  const plain = await scan(seller.page);
  const note = 'Tea & <b>cake</b> #1 %41 🍰';
  await seller.fillPayment('12,5', note);
  const link = await scan(seller.page);
  expect(link).toBe(await seller.page.getByLabel('Link', { exact: true }).inputValue());
  expect((await seller.download('Save')).text).toMatch(/^<svg/);
  await seller.page.goto(plain);
  await seller.sees('This is your own link.');

  const buyer = await openPhone(server.url);
  const { page } = buyer;
  async function tabTo(name: string) {
    const target = page.getByRole(name === 'Create an account' ? 'link' : 'button', {
      name,
      disabled: false,
    });
    await target.waitFor();
    for (let presses = 0; presses < 12; presses++) {
      if (await target.evaluate((element) => element === document.activeElement))
        return page.keyboard.press('Enter');
      await page.keyboard.press('Tab');
    }
    throw new Error(`The keyboard does not reach "${name}".`);
  }
  // Neither the step nor the audience is a link's to choose.
  await page.goto(`${link.replace('?', '/confirm?')}&audience=public`);
  await buyer.sees('Signing in pays nothing.');
  await tabTo('Create an account');
  await buyer.sees('Your device will make a passkey');
  await page.keyboard.type('buyer\n');
  await buyer.sees('A link has filled this in.');
  expect(await page.getByLabel('What is it for?').inputValue()).toBe(note);
  await tabTo('Review');
  await buyer.sees('Only the two of you can see it.');
  expect(server.readDatabase('select count(*) from transactions')).toBe(0);
  await tabTo('Pay ¤12.50');
  await buyer.sees('Payment complete');
  expect(server.readDatabase('select amount || audience || note from transactions')).toBe(
    `1250private${note}`,
  );

  await page.goBack();
  await buyer.sees('What you sent earlier went through.');
  expect(await page.evaluate('navigation.canGoBack')).toBe(false);

  await buyer.signOut();
  await page.goto(link);
  await buyer.sees('A link has filled this in.');
  expect(await page.getByLabel('Amount').inputValue()).toBe('12.50');
  expect([...seller.errors, ...buyer.errors]).toEqual([]);
});
