import { withErrorTables } from './errors.ts';
import { withSettingTables } from './settings.ts';

/** Each page that has generated parts, with the function that brings its text up to date. */
export const GENERATED_PAGES = new Map([
  ['docs/reference/configuration.md', withSettingTables],
  ['docs/reference/errors.md', withErrorTables],
]);
