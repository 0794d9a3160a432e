// Every page on the smallest phone, in the language with the longest words and in the one that runs from right to left.
// LANGUAGES=ja,fr picks others. LANGUAGE_SCREENSHOTS=/some/folder saves a picture of each page.
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { isLanguage, LANGUAGES } from '../../../web/src/lib/language/languages.ts';
import { translatorOf } from '../../support/languages.ts';
import { englishFinder, textsOfApp } from './support/english.ts';
import { layoutFaults, SMALL_PHONE, SMALL_SCREENS } from './support/layout.ts';
import { NOT_FOUND, type Route, readRoutes } from './support/routes.ts';
import { startScene } from './support/scene.ts';
import { startsOf } from './support/tour.ts';
import { describeTrail, openVisitor, type Trail, type Visitor } from './support/visitor.ts';

const { LANGUAGES: wanted = 'de,ar', LANGUAGE_SCREENSHOTS: folder } = process.env;
const SCREENS = SMALL_SCREENS.filter(({ fontSize }) => fontSize === 16);

const scene = await startScene();
const routes = [NOT_FOUND, ...(await readRoutes(scene.relay.url))];

/** Pictures are taken of every sample of a page, and otherwise the first will do. */
function trailsOf(route: Route, tr: ReturnType<typeof translatorOf>): Trail[] {
  const starts = startsOf(scene, route);
  if (!route.path.endsWith('/confirm')) return folder ? starts : starts.slice(0, 1);
  // A confirmation is reached only through its form. That of a split needs people first.
  const addPerson = tr('Add {person}')
    .replace(/\s*\{person\}\s*/, ' ')
    .trim();
  const presses = [...(route.path === '/app/split/confirm' ? [addPerson] : []), tr('Review', 'verb')];
  return [{ ...starts[0], address: starts[0].address.replace('/confirm', ''), presses }];
}

async function takePicture({ page }: Visitor, language: string, trail: Trail) {
  const address = new URL(page.url()).pathname.replace(/^\/(app\/)?/, '').replaceAll('/', '-') || 'home';
  // In a picture of the full page, the bottom bar would lie across its middle.
  const height = await page.evaluate(() => document.documentElement.scrollHeight);
  await page.setViewportSize({ ...SMALL_PHONE, height });
  const name = `${address}.${trail.person?.username || 'signed-out'}.png`;
  await page.screenshot({ path: join(folder, language, name) });
}

test.for(wanted.split(','))(
  'language %s: every page is translated, and fits 320 px',
  { timeout: 400_000 },
  async (language) => {
    if (!isLanguage(language))
      throw new Error(`LANGUAGES has "${language}", which is no language of the app.`);
    const visitor = await openVisitor(scene, { locale: language, isTranslating: false });
    const isEnglish = englishFinder(language);
    const tr = translatorOf(language);
    const trailsByFault = new Map<string, string>();
    for (const route of routes)
      for (const trail of trailsOf(route, tr)) {
        await visitor.follow(trail);
        const found = await layoutFaults(visitor, SCREENS);
        const texts = await visitor.page.evaluate(textsOfApp);
        found.push(...texts.filter(isEnglish).map((text) => `“${text}” is English`));
        const { lang, dir, path, title } = await visitor.page.evaluate(() => {
          const { lang, dir } = document.querySelector('main').closest<HTMLElement>('[lang]');
          return { lang, dir, path: location.pathname, title: document.querySelector('h1').textContent };
        });
        const expected = /^\/(docs|app\/debugger)/.test(path) ? 'en' : language;
        if (lang !== expected || dir !== LANGUAGES[expected].direction) found.push(`It is ${lang}, ${dir}`);
        if (title === tr('This page could not be shown')) found.push(`${path} crashes`);
        if (trail.presses.length > 0 && !path.endsWith('/confirm')) found.push(`${path} leads nowhere`);
        for (const fault of found)
          if (!trailsByFault.has(fault)) trailsByFault.set(fault, describeTrail(trail));
        if (folder) await takePicture(visitor, language, trail);
      }
    expect([...trailsByFault].map(([fault, trail]) => `${trail}: ${fault}`)).toEqual([]);
    expect(visitor.errors).toEqual([]);
  },
);
