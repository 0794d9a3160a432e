// What `npm run messages` reports, with a case for each check that shows that it can fail.
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from 'vitest';
import { messagesIn } from '../../scripts/messages/extract.ts';
import { faultsOfCatalogue, faultsOfSource } from '../../scripts/messages/faults.ts';
import { faultsOfLoading } from '../../scripts/messages/loading.ts';
import { poFileOf, readTranslations, TRANSLATED } from '../../scripts/messages/po-files.ts';
import { parseSource, readSources } from '../../scripts/messages/sources.ts';
import { LANGUAGES as SERVER_LANGUAGES } from '../../src/base/languages.ts';
import { LANGUAGES } from '../../web/src/lib/language/languages.ts';
import { scratchFolder } from '../support/scratch.ts';

const sources = readSources();
const messages = messagesIn(sources);

test('the server, the web app and the docs have the same languages', () => {
  expect(Object.keys(LANGUAGES)).toEqual(SERVER_LANGUAGES);
  const listed = [...readFileSync('docs/reference/languages.md', 'utf8').matchAll(/^\| `(\w\w)` \|/gm)];
  expect(listed.map(([, code]) => code)).toEqual(SERVER_LANGUAGES);
});

describe('the source', () => {
  test('has all of its text in messages, gives each its values, and loads them before it uses them', () => {
    expect(messages.size).toBeGreaterThan(1000);
    expect([...sources.flatMap(faultsOfSource), ...faultsOfLoading(sources)]).toEqual([]);
  });

  const faultsOf = (code: string) => faultsOfSource(parseSource('src/a.tsx', code));

  test.each([
    ['<p>Hello</p>', 'outside the catalogue'],
    ["<p>{done ? 'done' : ''}</p>", 'outside the catalogue'],
    ['<a aria-label="back" />', 'outside the catalogue'],
    ["<a title={open ? 'Home' : undefined} />", 'outside the catalogue'],
    ["a = { label: 'weekly' }", 'outside the catalogue'],
    ["a = 'Sign-in'", 'outside the catalogue'],
    ["a = names.join(' or ')", 'outside the catalogue'],
    ["a = count === 1 ? 'card' : 'cards'", 'outside the catalogue'],
    [`a = \`Add @\${name}\``, 'outside the catalogue'],
    ['date.toLocaleDateString()', 'textLocale()'],
    ["t('Hello, {name}')", 'no value for name'],
    ["t('Hello', { name })", 'does not use name'],
    ["rich('<link>Go</link>')", 'no value for link'],
    ["t('This is <strong>final</strong>')", 'needs rich'],
    ["t('Hello, {name', { name })", 'not valid ICU'],
    ["t('{share, number, ::percent}', { share })", 'skeleton'],
  ])('may not have: %s', (code, fault) => {
    expect(faultsOf(code)).toEqual([expect.stringContaining(fault)]);
  });

  test.each([
    '<p className="card stack">{t("Hello")}</p>',
    '<code>tessera audit</code>',
    "tabValue('set-up code')",
    "event.key === 'Enter'",
    "// Not translated: it is a name.\na = 'Tessera'",
  ])('may have: %s', (code) => {
    expect(faultsOf(code)).toEqual([]);
  });

  test.each(['t(text)', "t('Hello, ' + name)", "t('{name}', values)"])('must write out: %s', (code) => {
    expect(() => faultsOf(code)).toThrow('write out');
  });

  test.each([
    ["lazy(() => import('./other.ts'))", ["React's lazy"]],
    ["React.lazy(() => import('./other.ts'))", ["React's lazy"]],
    ["import('./page.tsx')", ['since it has messages']],
    ["onDemand(() => import('./page.tsx'))", []],
  ])('loads code with %s', (code, faults) => {
    const files = [parseSource('src/start.tsx', code), parseSource('src/page.tsx', "t('Hello')")];
    expect(faultsOfLoading(files)).toEqual(faults.map((fault) => expect.stringContaining(fault)));
  });
});

describe('a catalogue', () => {
  test.each(TRANSLATED)(
    'of %s translates exactly the messages that there are, each without a fault',
    (language) => {
      const faults = faultsOfCatalogue(language, readTranslations(poFileOf(language)), messages);
      expect(faults.slice(0, 20), `${faults.length} faults. Run "npm run messages".`).toEqual([]);
    },
  );

  const CARDS = '{count, plural, one {# card} other {# cards}}';
  const entry = (english: string, translation: string) => `msgid "${english}"\nmsgstr "${translation}"\n\n`;

  test.each([
    ['Hello', entry('Hello', ''), 'not translated'],
    ['Hello', `#, fuzzy\n${entry('Hello', 'مرحبا')}`, 'not translated'],
    ['Hello', entry('Hello', 'مرحبا') + entry('Gone', 'ذهب'), 'no longer has'],
    ['Hello', entry('Hello', 'مرحبا {name}'), 'the English has no {name}'],
    ['Hello {name}', entry('Hello {name}', 'مرحبا'), 'lacks {name}'],
    ['Hello {name}', entry('Hello {name}', 'مرحبا {name'), 'not valid ICU'],
    ['<link>Go</link>', entry('<link>Go</link>', 'اذهب'), 'lacks <link>'],
    [CARDS, entry(CARDS, '{count, plural, one {a} few {b} many {c} other {d}}'), 'plural form "two"'],
    [
      '{role, select, owner {A} other {B}}',
      entry('{role, select, owner {A} other {B}}', '{role, select, other {ب}}'),
      'choice "owner"',
    ],
  ])('is faulty if, for "%s", it has %j', (english, po, fault) => {
    const file = join(scratchFolder(), 'ar.po');
    writeFileSync(file, po);
    const wanted = messagesIn([parseSource('src/a.ts', `t('${english}')`)]);
    expect(faultsOfCatalogue('ar', readTranslations(file), wanted)).toEqual([expect.stringContaining(fault)]);
  });
});
