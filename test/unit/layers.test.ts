// The table of folders in docs/internals/architecture.md is the rule, so the page cannot drift from the code.
import { readdirSync, readFileSync } from 'node:fs';
import { posix } from 'node:path';
import { API } from 'typescript/sync';
import { expect, test } from 'vitest';
import { atEnd } from '../support/scratch.ts';

const TABLE_ROW = /^\| `(web|src\/[\w-]+)\/` \|/gm;
const LAYERS = [...readFileSync('docs/internals/architecture.md', 'utf8').matchAll(TABLE_ROW)].map(
  ([, name]) => name,
);
const OPEN_TO_WEB = ['src/browser/index.ts', 'src/client/index.ts', 'src/webauthn/index.ts'];

const api = new API();
atEnd(() => api.close());

const layerOf = (path: string) => LAYERS.findIndex((folder) => path.startsWith(`${folder}/`));

/** Other packages have no place in the list. */
function targetOf(file: string, specifier: string) {
  if (specifier.startsWith('.')) return posix.join(posix.dirname(file), specifier);
  const own = /^tessera-pay(?:\/(.+))?$/.exec(specifier);
  return own && `src/${own[1] ?? 'server'}/index.ts`;
}

function mayImport(file: string, target: string) {
  if (file.startsWith('web/')) return target.startsWith('web/') || OPEN_TO_WEB.includes(target);
  return layerOf(target) >= layerOf(file);
}

function forbiddenImportsIn(file: string, text: string) {
  const { imports } = api.createSourceFile(posix.resolve(file), text).sourceFile;
  const targets = imports.map((specifier) => targetOf(file, specifier.text));
  return targets.filter((target) => target && !mayImport(file, target)).map((to) => `${file} imports ${to}`);
}

test('every folder of src/ has its place in the list', () => {
  const folders = readdirSync('src').map((name) => `src/${name}`);
  expect(LAYERS.toSorted()).toEqual([...folders, 'web'].sort());
});

test('imports point down the list only', () => {
  const files = ['src', 'web/src']
    .flatMap((folder) => readdirSync(folder, { recursive: true }).map((path) => `${folder}/${path}`))
    .filter((path) => /\.(ts|tsx|js)$/.test(path));
  expect(files).toContain('src/ledger/books.ts');
  expect(files.flatMap((file) => forbiddenImportsIn(file, readFileSync(file, 'utf8')))).toEqual([]);
});

test.each([
  ['src/ledger/a.ts', "import { b } from '../people/b.ts';"],
  ['src/ledger/a.ts', "import '../people/b.ts';"],
  ['src/ledger/a.ts', "import type { B } from '../people/b.ts';"],
  ['src/ledger/a.ts', "export * from '../people/b.ts';"],
  ['src/ledger/a.ts', "export const a = () => import('../people/b.ts');"],
  ['src/ledger/a.ts', "export type A = import('../people/b.ts').B;"],
  ['src/ledger/deep/a.js', "import { b } from '../../database/../people/b.ts';"],
  ['src/ledger/a.ts', "import { buildApp } from 'tessera-pay';"],
  ['src/cli/a.ts', "import { b } from '../../test/support/b.ts';"],
  ['web/src/a.tsx', "import { b } from '../../src/ledger/b.ts';"],
])('it is noticed if %s has: %s', (file, text) => {
  expect(forbiddenImportsIn(file, text)).toHaveLength(1);
});

test("the web app's ui/ and lib/ import no feature, and not the client", () => {
  const isGeneral = (path: string) => /^web\/src\/(ui|lib)\//.test(path);
  const files = readdirSync('web/src', { recursive: true })
    .map((path) => `web/src/${path}`)
    .filter((path) => isGeneral(path) && /\.tsx?$/.test(path));
  expect(files).toContain('web/src/ui/controls/button.tsx');
  const strays = files.flatMap((file) => {
    const { imports } = api.createSourceFile(posix.resolve(file), readFileSync(file, 'utf8')).sourceFile;
    const targets = imports.map((specifier) => targetOf(file, specifier.text));
    return targets.filter((target) => target && !isGeneral(target)).map((to) => `${file} imports ${to}`);
  });
  expect(strays).toEqual([]);
});
