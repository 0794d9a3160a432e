import { expect, test } from 'vitest';
import { flipLast } from '../cases/make.ts';
import { openPhone } from '../support/browser.ts';
import { startBuiltServer } from '../support/built-server.ts';
import { registration, toBytes, toText, withFields } from '../support/ceremonies.ts';

const server = await startBuiltServer();

/** Tabs that are not shown stay in the page, so these look only at what is visible. */
function debuggerOn({ page }) {
  const visible = (locator) => locator.filter({ visible: true });
  const result = page.getByRole('region', { name: 'Result' });
  return {
    field: (label: string) => visible(page.getByLabel(label, { exact: true })),
    unfold: (title: string) => visible(page.locator('summary', { hasText: title })).press('Enter'),
    shows: (text: string) => visible(result.getByText(text)).first().waitFor(),
    read: async (title: string) =>
      JSON.parse(await result.locator('details', { hasText: title }).locator('pre').textContent()),
  };
}

async function expectAccessibleInBothThemes(phone) {
  for (const colorScheme of ['dark', 'light']) {
    await phone.page.emulateMedia({ colorScheme });
    await phone.expectAccessible();
  }
}

test('a passkey is created with its certificate decoded, authenticates, and is forgotten', async () => {
  const device = { transport: 'usb', ctap2Version: 'ctap2_1', hasPrf: true, hasLargeBlob: true };
  const phone = await openPhone(server.url, device, { permissions: ['clipboard-read', 'clipboard-write'] });
  const { field, unfold, shows, read } = debuggerOn(phone);
  await phone.page.goto('/app/debugger?tab=get');
  await phone.follow('Create one');
  await field('Resident key').selectOption('required');
  await unfold('Extensions');
  await field('prf').check();
  await field('largeBlob').selectOption('required');
  await phone.press('Create a test passkey');
  for (const text of ['Registration verified', 'Attestation is not trusted', 'CN=Batch Certificate'])
    await shows(text);
  await unfold('Raw response');
  await phone.press('Copy Raw response');
  await shows('Copied');
  expect(JSON.parse(await phone.page.evaluate('navigator.clipboard.readText()'))).toEqual(
    await read('Raw response'),
  );
  await expectAccessibleInBothThemes(phone);

  await field("Exclude the debugger's passkeys").check();
  await phone.press('Create a test passkey');
  await shows('InvalidStateError');

  await phone.page.goBack();
  await phone.page.reload();
  await unfold('Extensions');
  await field('prf input').fill('salt');
  await field('largeBlob').selectOption('write');
  await field('Text to write').fill('blob');
  await phone.press('Authenticate');
  await shows('Assertion verified');
  expect((await read('Result of verification')).extensions).toEqual({
    prf: { results: { first: expect.stringMatching(/^[\w-]{43}$/) } },
    largeBlob: { written: true },
  });
  await expectAccessibleInBothThemes(phone);

  await phone.answerPrompts(false);
  await phone.press('Authenticate');
  await phone.press('Cancel');
  await shows('AbortError');
  await phone.page.getByRole('button', { name: /^Forget Debugger test/ }).click();
  await phone.sees('asked the browser to remove it');
  await expect.poll(phone.credentials).toEqual([]);
  expect(phone.errors).toEqual([]);
});

test('it loads only on demand, never asks for the passkey of an account, and signs nobody in', async () => {
  const phone = await openPhone(server.url);
  const { field, shows, read } = debuggerOn(phone);
  const scripts = [];
  phone.page.on('response', (response) => response.url().endsWith('.js') && scripts.push(response.text()));
  const hasLibrary = async () =>
    (await Promise.all(scripts)).some((text) => text.includes('Expected clientDataJSON to hold JSON'));
  const signUp = phone.page.waitForRequest('/login/public-key');
  await phone.signUp('ada');
  const accountRegistration = (await signUp).postData();
  const accountPasskeys = await phone.credentials();
  expect(await hasLibrary()).toBe(false);

  await phone.page.goto(
    `/app/debugger?tab=paste&challenge=AAAA&allowCredentials=${JSON.parse(accountRegistration).id}`,
  );
  const requests = [];
  phone.page.on('request', (request) => requests.push(request.method()));
  await field('Response').fill(accountRegistration);
  await shows('Registration passed, in part');
  expect(await hasLibrary()).toBe(true);
  await phone.follow('Authenticate');
  await phone.follow('Create one');
  await phone.press('Create a test passkey');
  await shows('Registration verified');
  const created = await read('Raw response');
  await phone.follow('Authenticate');
  await phone.press('Authenticate');
  await shows('Assertion verified');
  expect((await read('Options sent')).allowCredentials.map(({ id }) => id)).toEqual([created.id]);
  expect(await phone.credentials()).toEqual(expect.arrayContaining(accountPasskeys));
  expect(requests.filter((method) => method !== 'GET')).toEqual([]);
  expect(phone.errors).toEqual([]);

  const { request } = phone.page;
  await request.post('/logout');
  await request.post('/login/public-key/challenge');
  for (const data of [created, await read('Raw response')]) {
    expect(await (await request.post('/login/public-key', { data })).json()).toMatchObject({
      code: 'unknown_challenge',
    });
  }
  expect((await request.get('/checkAuthentication')).status()).toBe(401);
});

test('pasting works at a wrong address or without WebAuthn, names the failed check, and keeps text as text', async () => {
  const phone = await openPhone(`http://127.0.0.1:${server.port}`);
  const { field, unfold, shows } = debuggerOn(phone);
  const markup = '<img src=x onerror=alert(1)>';
  const { response, rp, authenticator } = registration({
    device: { attestation: 'tpm' },
    overrides: { clientData: { markup } },
  });
  await phone.page.goto('/app/debugger');
  await phone.sees(`Open the debugger at ${server.url}`);
  await phone.follow('paste a response');
  await field('Response').fill('{"id": ');
  await shows('cut short');
  await field('Response').fill(JSON.stringify(response));
  for (const text of ['Not checked: the challenge, origin and RP ID.', markup]) await shows(text);

  const options = rp.authenticationOptions();
  const assertion = authenticator.authenticate(options);
  await field('Response').fill(JSON.stringify(assertion));
  await unfold('Expectations');
  await field('Challenge').fill(options.challenge);
  await field('Origin').fill('https://example.com');
  await field('RP ID').fill('example.com');
  await shows('Assertion verified');
  await shows('The user handle is not checked');
  await field('User handle').fill('AAAA');
  await shows('user_handle_mismatch');
  await field('User handle').fill(assertion.response.userHandle);
  const signature = toText(flipLast(toBytes(assertion.response.signature)));
  await field('Response').fill(JSON.stringify(withFields(assertion, { signature })));
  await shows('invalid_signature');
  const verbatim = phone.page.locator('code, pre, textarea');
  expect(new Set(await verbatim.evaluateAll((all) => all.map(({ translate }) => translate)))).toEqual(
    new Set([false]),
  );
  await expectAccessibleInBothThemes(phone);
  expect(await phone.page.evaluate('localStorage.length')).toBe(0);

  await phone.page.addInitScript('delete window.PublicKeyCredential');
  await phone.page.goto(`${server.url}/app/debugger`);
  await phone.sees('This browser has no WebAuthn');
  await phone.follow('paste a response');
  await phone.press('Example assertion');
  await shows('Assertion passed, in part');
  const example = JSON.parse(await field('Response').inputValue());
  await field('Response').fill(JSON.stringify(withFields(example, { userHandle: 'AAAA' })));
  await shows('user_handle_mismatch');
  expect(phone.errors).toEqual([]);
});
