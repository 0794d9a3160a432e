import { expect, test } from 'vitest';
import { ok, refused } from '../support/caller.ts';
import { startSite } from '../support/site.ts';
import { signUpStaff } from '../support/staff.ts';

const site = await startSite();
const second = await startSite({ databaseUrl: site.databaseUrl });
const teacher = await signUpStaff(site);
const change = (settings) => teacher.put('/admin/settings', settings);

test('a site starts with the defaults, of which none is locked', async () => {
  expect(await ok(teacher.get('/admin/settings'))).toEqual({
    name: 'Tessera',
    currencyName: 'credits',
    currencySign: '¤',
    signUp: 'open',
    startingBalance: 500,
    creditLimit: 0,
    oversight: false,
    sharedDevices: false,
    sharedAccounts: true,
    shop: true,
    defaultLanguage: 'en',
    locked: [],
  });
});

test.each([
  ['name', ' \u200b'],
  ['name', 'Two\nlines'],
  ['currencySign', 'x'.repeat(33)],
  ['signUp', 'sometimes'],
  ['startingBalance', -1],
  ['creditLimit', '1.005'],
  ['oversight', 'yes'],
  ['defaultLanguage', 'xx'],
])('%s cannot be %j, and nothing else changes with it', async (field, value) => {
  await refused(change({ currencyName: 'beans', [field]: value }), 400, 'invalid_field', field);
  expect((await ok(teacher.get('/site'))).currency.name).toBe('credits');
});

test('a change holds at once on another server: on pages, in passkey prompts and in signed statements', async () => {
  const name = 'Room <7> & "friends" $&';
  const settings = {
    name,
    currencyName: 'acorns',
    currencySign: '🌰',
    startingBalance: 12.5,
    defaultLanguage: 'ar',
  };
  expect(await ok(change(settings))).toMatchObject(settings);
  const visitor = second.visitor();
  expect(await ok(visitor.get('/site'))).toMatchObject({
    name,
    currency: { name: 'acorns', sign: '🌰' },
    defaultLanguage: 'ar',
  });
  expect((await visitor.get('/login')).text).toContain(
    '<title>Room &#60;7&#62; &#38; "friends" $&#38;</title>',
  );
  expect(await ok(visitor.get('/app/install/manifest.webmanifest'))).toMatchObject({ name, start_url: '/' });
  expect((await visitor.signUpOptions('newcomer')).rp.name).toBe(name);
  const newcomer = await second.signUp();
  expect(await newcomer.balance()).toBe(12.5);
  expect((await ok(newcomer.post('/me/passkeys/challenge'))).rp.name).toBe(name);
  const { id } = await ok(newcomer.paySigned(teacher, 1));
  expect((await ok(newcomer.get(`/transactions/${id}/receipt`))).statement).toContain('acorns');
  expect((await ok(teacher.get('/admin/log'))).entries[0]).toMatchObject({
    action: 'settings_changed',
    settings,
  });
});

test('closing sign-up stops one that has begun, and hides the profiles from strangers', async () => {
  const visitor = second.visitor();
  const begun = visitor.device.register(await visitor.signUpOptions('late'));
  await ok(visitor.get(`/profiles/${teacher.id}`));
  await ok(change({ signUp: 'closed' }));
  await refused(visitor.finish(begun), 403, 'signup_closed');
  for (const path of [`/profiles/${teacher.id}`, `/profiles/${teacher.id}/friends`, '/profiles?query=u'])
    await refused(visitor.get(path), 401, 'not_signed_in');
  await ok(change({ signUp: 'open' }));
});

test('what the operator has set wins, even if it is the default', async () => {
  await ok(change({ oversight: true, creditLimit: 100 }));
  const fixed = await startSite({
    databaseUrl: site.databaseUrl,
    oversight: false,
    creditLimitHundredths: 0,
    signUp: 'open',
  });
  const answer = await ok(
    fixed.admit(teacher).put('/admin/settings', { signUp: 'closed', currencyName: 'beans' }),
  );
  expect(answer).toMatchObject({
    signUp: 'open',
    oversight: false,
    currencyName: 'beans',
    locked: ['signUp', 'creditLimit', 'oversight'],
  });
  const payer = await fixed.signUp();
  expect(await ok(payer.pay(teacher, 12.5))).not.toHaveProperty('oversight');
  await refused(payer.pay(teacher, 1), 400, 'insufficient_funds', 'amount');
  expect((await ok(teacher.get('/site'))).signUp).toBe('open');
});
