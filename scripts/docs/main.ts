// `npm run docs`: writes the manual's tables of settings and errors from their declarations.
import { readFileSync, writeFileSync } from 'node:fs';
import { GENERATED_PAGES } from './pages.ts';

for (const [path, update] of GENERATED_PAGES) {
  const before = readFileSync(path, 'utf8');
  const after = update(before);
  if (after !== before) writeFileSync(path, after);
  console.log(`${path} ${after === before ? 'is up to date' : 'has been rewritten'}.`);
}
