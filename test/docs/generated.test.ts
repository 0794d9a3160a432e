import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { drawRates, RATES_CHART, RATES_PAGE } from '../../scripts/docs/chart.ts';
import { GENERATED_PAGES } from '../../scripts/docs/pages.ts';
import { withSettingTables } from '../../scripts/docs/settings.ts';
import { PAGES } from './pages.ts';

test.each([...GENERATED_PAGES])('%s is as `npm run docs` writes it', (path, update) => {
  const page = PAGES.get(path);
  expect(page, 'The page is stale. Run `npm run docs`').toBe(update(page));
});

test.each([...GENERATED_PAGES])('the rows of %s come from the declarations', (path, update) => {
  const page = PAGES.get(path);
  const stale = page.replace(/^\| `(PORT|last_passkey)` .*\n/m, '');
  expect(stale).not.toBe(page);
  expect(update(stale)).toBe(page);
  expect(() => update('# No tables')).toThrow();
});

test.each([
  ['left out', '', /Name PORT/],
  ['named twice', 'PORT PORT ', /Name PORT/],
  ['not declared', 'PORT PROT ', /PROT .* not declared/],
])('a setting that is %s stops the generator', (_case, names, message) => {
  const page = PAGES.get('docs/reference/configuration.md').replace('docs: PORT ', `docs: ${names}`);
  expect(() => withSettingTables(page)).toThrow(message);
});

test('the chart shows the table of rates', () => {
  const chart = readFileSync(RATES_CHART, 'utf8');
  expect(chart, 'The chart is stale. Run `npm run docs`').toBe(drawRates(PAGES.get(RATES_PAGE)));
});

test('bars are as long as their rates, and a cell without a rate stops the drawing', () => {
  const page = '## Rates\n\n| Work | A | B |\n| --- | --- | --- |\n| Payments | 2,000 (1x) | 500 (2x) |\n';
  expect(drawRates(page)).toMatch(/width="440".*>2,000<.*\n.*width="110".*>500</);
  expect(() => drawRates(page.replace('500 (2x)', 'none'))).toThrow('"none"');
});
