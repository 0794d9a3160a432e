import { existsSync } from 'node:fs';
import { posix } from 'node:path';
import { expect, test } from 'vitest';
import { anchorsIn, linksIn, PAGES } from './pages.ts';

function brokenLinksIn(page: string, text: string) {
  return linksIn(text).filter((link) => {
    if (/^[a-z]+:/.test(link)) return false;
    const [file, anchor] = decodeURI(link).split('#');
    const target = file ? posix.join(posix.dirname(page), file) : page;
    if (target.startsWith('..') || !existsSync(target)) return true;
    return anchor !== undefined && !anchorsIn(PAGES.get(target) ?? '').includes(anchor);
  });
}

test.each([...PAGES])('the links of %s lead to files and headings that exist', (page, text) => {
  expect(brokenLinksIn(page, text)).toEqual([]);
});

test('a missing file, heading or picture is noticed, but not in code', () => {
  const sound = '[a](../reference/api.md#limits) [b](#the-ledger) `[c](no.md)`\n```\n[d](no.md)\n```\n';
  const broken = '[e](no.md) [f](testing.md#no) [g](#no) <img src="no.png">';
  expect(brokenLinksIn('docs/internals/architecture.md', sound + broken)).toEqual([
    'no.md',
    'testing.md#no',
    '#no',
    'no.png',
  ]);
});

test("the README's table has every page of docs/", () => {
  const linked = linksIn(PAGES.get('README.md').replace(/^(?!\|).*/gm, ''));
  expect([...PAGES.keys()].filter((page) => page.startsWith('docs/') && !linked.includes(page))).toEqual([]);
});
