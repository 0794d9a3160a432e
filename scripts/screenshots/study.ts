// The pictures of docs/guides/run-a-study.md, of a researcher and her simulated participants.
import type { Page } from 'playwright-core';
import { addAuthenticator, follow, press, scrollTo, shoot, withPhoneOnNewSite } from './studio.ts';
import { simulateParticipant } from './study-crowd.ts';

const SETUP_CODE = 'a-code-for-the-pictures';
const PARTICIPANTS = 60;

export const takeStudyPictures = (): Promise<void> =>
  withPhoneOnNewSite({ env: { SETUP_CODE, RATE_LIMIT: 'off' }, deviceScaleFactor: 1 }, async (page, url) => {
    await setUp(page);
    const link = await design(page);
    await recruit(page, url, link);
    await showResults(page);
    await takePartInCopy(page);
  });

async function setUp(page: Page): Promise<void> {
  await page.goto(`/app/admin/setup#code=${SETUP_CODE}`);
  await press(page, 'Create an account');
  await page.getByLabel('Username').fill('dr.rao');
  await press(page, 'Create a passkey');
  await press(page, 'Become the organiser');
  await page.getByLabel('Name of the site').fill('Campus Pay');
  await press(page, 'Continue');
  await page.getByRole('radio', { name: 'Invited' }).check();
  await press(page, 'Continue');
  await page.getByRole('link', { name: 'Make a link' }).waitFor();
}

async function createStudy(page: Page): Promise<string> {
  await press(page, 'Create the study');
  return page.getByLabel('Link', { exact: true }).inputValue();
}

async function design(page: Page): Promise<string> {
  const group = (name: string) => page.getByRole('group', { name, exact: true });
  const unfold = (title: string) => page.locator('summary', { hasText: title }).click();
  await page.goto('/app/admin/studies');
  await follow(page, 'New study');
  await page.getByLabel('Name of the study').fill('Paying with passkeys');
  await scrollTo(page.getByRole('heading', { name: 'Arms' }));
  await shoot(page, 'study-arms');

  await unfold('Tasks');
  await group('Task 1').getByLabel('What they must do').selectOption('Pay someone');
  await page.getByLabel('In your own words').fill('Pay @sam for your tea');
  await press(page, 'Add a task');
  await unfold('Confederates');
  await press(page, 'Add a confederate');
  await page.getByLabel('Name that people see').fill('Sam Lee');
  await page.getByLabel('Username', { exact: true }).fill('sam');
  await page.getByLabel('What it does').selectOption('Comments on their payment');
  await group('Step 1').getByLabel('After', { exact: true }).selectOption({ index: 1 });
  await page.getByLabel('Comment', { exact: true }).fill('Thank you!');
  await scrollTo(group('Step 1'));
  await shoot(page, 'study-confederate');

  await unfold('The ending');
  await page.getByLabel('Survey link').fill('https://survey.example/form');
  await page
    .getByLabel('Debriefing')
    .fill('We compared two ways to sign in. Sam was a script, not a person.');
  await unfold('Capacity and seed');
  await page.getByLabel('Capacity', { exact: true }).fill(String(PARTICIPANTS));
  await page.getByLabel('Seed', { exact: true }).fill('guide');
  return createStudy(page);
}

async function recruit(page: Page, url: string, link: string): Promise<void> {
  const { profiles } = await (await page.request.get('/profiles?query=sam')).json();
  const code = link.slice(link.lastIndexOf('/') + 1);
  for (let number = 1; number <= PARTICIPANTS; number++)
    await simulateParticipant(url, code, number, profiles[0].id);
}

async function showResults(page: Page): Promise<void> {
  await page.reload();
  await scrollTo(page.getByRole('heading', { name: 'How far they got' }));
  await shoot(page, 'study-results');
  if (!process.env.STUDY_EXPORT) return;
  const download = page.waitForEvent('download');
  await press(page, 'Download the data');
  await (await download).saveAs(process.env.STUDY_EXPORT);
}

async function takePartInCopy(organiser: Page): Promise<void> {
  await follow(organiser, 'Copy this study');
  await organiser.getByLabel('Name of the study').fill('Paying with passkeys');
  const link = await createStudy(organiser);
  const page = await organiser
    .context()
    .browser()
    ?.newPage({ locale: 'en-US', viewport: organiser.viewportSize() });
  if (!page) throw new Error('The browser has closed.');
  await addAuthenticator(page);
  await page.goto(link);
  await page.getByRole('button', { name: 'I agree', disabled: false }).waitFor();
  await shoot(page, 'study-consent');
  await press(page, 'I agree');
  await page.getByLabel('Username').fill('robin');
  await press(page, 'Create a passkey');
  await follow(page, 'Pay @sam for your tea');
  await page.getByRole('searchbox').fill('sam');
  await follow(page, /@sam/);
  await page.getByLabel('Amount').fill('2');
  await page.getByLabel('What is it for?').fill('Tea');
  await press(page, 'Review');
  await press(page, /^Pay /);
  await page.getByText('Payment complete').waitFor();
  await follow(page, 'Home');
  await page.getByText('1 of 2 done').waitFor();
  await shoot(page, 'study-tasks');

  await follow(page, 'Sign out, and sign in again');
  await press(page, 'Sign out');
  await follow(page, 'Sign in');
  // With autofill, the virtual authenticator signs in by itself.
  const { study } = await (await page.request.get(new URL('/site', link).href)).json();
  if (!study.settings.autofill) await press(page, 'Sign in with a passkey');
  await page.getByText('Your completion code').waitFor();
  await shoot(page, 'study-ending');
}
