// `npm run docs`: writes the manual's tables of settings and errors from their declarations, and draws its chart.
import { readFileSync, writeFileSync } from 'node:fs';
import { drawRates, RATES_CHART, RATES_PAGE } from './chart.ts';
import { GENERATED_PAGES } from './pages.ts';

function rewrite(path: string, update: (before: string) => string): void {
  const before = readFileSync(path, 'utf8');
  const after = update(before);
  if (after !== before) writeFileSync(path, after);
  console.log(`${path} ${after === before ? 'is up to date' : 'has been rewritten'}.`);
}

for (const [path, update] of GENERATED_PAGES) rewrite(path, update);
rewrite(RATES_CHART, () => drawRates(readFileSync(RATES_PAGE, 'utf8')));
