import { expect, test } from 'vitest';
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
