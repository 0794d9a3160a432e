import { createElement } from 'react';
import { renderToStaticMarkup } from 'react-dom/server';
import { afterEach, expect, test, vi } from 'vitest';
import type { Language } from '../../web/src/lib/language/languages.ts';
import { messageIdOf } from '../../web/src/lib/language/message-id.ts';
import { addCatalogue, formatList, t, textLocale } from '../../web/src/lib/language/messages.ts';
import { onDemand, setLaterMessages } from '../../web/src/lib/language/on-demand.ts';
import { rich } from '../../web/src/lib/language/rich.ts';

const CARDS = '{count, plural, one {# card} other {# cards}}';

function speak(language: Language, translations: Record<string, string> = {}) {
  const entries = Object.entries(translations).map(([english, text]) => [messageIdOf(english), text]);
  addCatalogue(language, Object.fromEntries(entries));
}

afterEach(() => {
  speak('en');
  setLaterMessages(async () => {});
  vi.unstubAllGlobals();
});

test('a message is translated by its context, and stays English, with English plurals, if it has no translation', () => {
  addCatalogue('fr', { [messageIdOf('Order', 'verb')]: 'Commander', [messageIdOf('Order')]: 'Commande' });
  expect([t('Order', { context: 'verb' }), t('Order')]).toEqual(['Commander', 'Commande']);
  expect(t(CARDS, { count: 0 })).toBe('0 cards');
  speak('fr', { [CARDS]: '{count, plural, one {# carte} other {# cartes}}' });
  expect([t(CARDS, { count: 0 }), t('Order')]).toEqual(['0 carte', 'Commande']);
});

test('Arabic has six plural forms', () => {
  const forms = ['zero', 'one', 'two', 'few', 'many', 'other'];
  speak('ar', { [CARDS]: `{count, plural, ${forms.map((form) => `${form} {${form}}`).join(' ')}}` });
  expect([0, 1, 2, 3, 11, 100].map((count) => t(CARDS, { count }))).toEqual(forms);
});

test('right to left, a text is isolated and cannot break out, and a choice still chooses', () => {
  speak('ar');
  expect(t('To {name}', { name: '@ada' })).toBe('To \u2068@ada\u2069');
  expect(t('To {name}', { name: '\u2069a\u2067b' })).toBe('To \u2068a\u2067b\u2069\u2069');
  expect(t('{role,select, owner {Owner} other {Other}}', { role: 'owner' })).toBe('Owner');
  speak('de');
  expect(t('To {name}', { name: '@ada' })).toBe('To @ada');
});

test("elements take their places in the translation's order, and a value is never read as markup", () => {
  const english = '{who} paid <strong>{note}</strong>. <link>See it</link>';
  speak('ja', { [english]: '<link>見る</link><strong>{note}</strong>{who}' });
  const shown = rich(english, {
    who: createElement('i', null, 'Ada'),
    note: '<link>{who}</link>',
    link: (text) => createElement('a', null, text),
  });
  expect(renderToStaticMarkup(shown)).toBe(
    '<a>見る</a><strong>&lt;link&gt;{who}&lt;/link&gt;</strong><i>Ada</i>',
  );
});

test("words from Intl are in the page's language, and in the browser's region of it", () => {
  vi.stubGlobal('navigator', { languages: ['fr-FR', 'de-AT'] });
  speak('de');
  expect([textLocale(), formatList(['A', 'B', 'C'])]).toEqual(['de-AT', 'A, B und C']);
  speak('es');
  expect([textLocale(), formatList(['A', 'B'], 'disjunction')]).toEqual(['es', 'A o B']);
});

test('code on demand runs only after its messages, is tried again after a failure, and then shows at once', async () => {
  const loadMessages = vi.fn(async () => speak('de', { Hello: 'Hallo' }));
  setLaterMessages(loadMessages.mockRejectedValueOnce(new Error('Offline.')));
  const Page = onDemand(async () => {
    const greeting = t('Hello');
    return () => createElement('p', null, greeting);
  });
  await expect(Page.preload()).rejects.toThrow('Offline.');
  await Page.preload();
  expect([Page.preload(), renderToStaticMarkup(createElement(Page))]).toEqual([undefined, '<p>Hallo</p>']);
});
