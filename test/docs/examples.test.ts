import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdirSync, symlinkSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { expect, test } from 'vitest';
import { scratchFolder } from '../support/scratch.ts';
import { codeBlocksIn, PAGES, USES_A_FRAMEWORK } from './pages.ts';

const EXTENSIONS = {
  ts: 'ts',
  typescript: 'ts',
  tsx: 'tsx',
  js: 'js',
  javascript: 'js',
  mjs: 'js',
  jsx: 'jsx',
};
const compilerOptions = {
  module: 'nodenext',
  moduleDetection: 'force',
  target: 'es2023',
  lib: ['es2023', 'dom'],
  types: ['node'],
  jsx: 'react-jsx',
  strict: true,
  noUncheckedIndexedAccess: true,
  checkJs: true,
  skipLibCheck: true,
  noEmit: true,
};

/** A user's project, which finds the built package by its name and the others in the folder above. */
function newProject() {
  const outer = scratchFolder();
  const folder = join(outer, 'project');
  mkdirSync(join(folder, 'node_modules'), { recursive: true });
  symlinkSync(resolve('node_modules'), join(outer, 'node_modules'), 'junction');
  symlinkSync(resolve('.'), join(folder, 'node_modules/tessera-pay'), 'junction');
  writeFileSync(join(folder, 'package.json'), JSON.stringify({ type: 'module' }));
  writeFileSync(join(folder, 'tsconfig.json'), JSON.stringify({ compilerOptions }));
  copyFileSync(join(import.meta.dirname, 'free-names.ts'), join(folder, 'free-names.ts'));
  return folder;
}

/** Each example is a module of its own, whose lines are numbered as in its page. */
function typeErrorsIn(pages: Map<string, string>) {
  const folder = newProject();
  for (const [page, text] of pages) {
    for (const { language, code, linesBefore } of codeBlocksIn(text)) {
      if (!(language in EXTENSIONS) || USES_A_FRAMEWORK.test(code)) continue;
      const name = `${page.replaceAll('/', '-')}.${linesBefore}.${EXTENSIONS[language]}`;
      writeFileSync(join(folder, name), '\n'.repeat(linesBefore) + code);
    }
  }
  const tsc = resolve('node_modules/typescript/bin/tsc');
  const { stdout, stderr } = spawnSync(process.execPath, [tsc], { cwd: folder, encoding: 'utf8' });
  return (stdout + stderr).split('\n').filter((line) => /^\S/.test(line));
}

test('every example compiles against the built package, and two wrong ones do not', () => {
  const wrong = [
    '```ts',
    "await tessera.createTransaction({ targetID: 2, amount: 1, note: 'Lunch', audience: 'all' });",
    '```',
    '```js',
    "import { startServer } from 'tessera-pay';",
    '```',
  ];
  expect([...PAGES.keys()]).toEqual(expect.arrayContaining(['README.md', 'docs/reference/api.md']));
  expect(typeErrorsIn(new Map([...PAGES, ['wrong.md', wrong.join('\n')]]))).toEqual([
    expect.stringMatching(/^wrong\.md\.1\.ts\(2,.*"all"/),
    expect.stringMatching(/^wrong\.md\.4\.js\(5,.*'startServer'/),
  ]);
});
