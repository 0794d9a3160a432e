import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { STUDY_TABLES } from '../../src/studies/results/columns.ts';
import { describeTable } from '../../src/studies/results/export/codebook.ts';

const page = readFileSync('docs/reference/study-data.md', 'utf8');

test.each(Object.entries(STUDY_TABLES))('the reference describes %s as the codebook does', (name, table) => {
  const section = page.split(`\n### ${name}.csv\n`)[1]?.split('\n#')[0];
  expect(section?.trim()).toBe(describeTable(table));
});
