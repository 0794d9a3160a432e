// Replaces dist/cli with a few large files, since loading a thousand small ones takes half of a server's start.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import { build } from 'esbuild';

const FOLDER = 'dist/cli';
// These two are most of the files. All other packages are loaded from node_modules, and can be updated there.
const INCLUDED = { kysely: 'LICENSE', typebox: 'license' };

const { dependencies, peerDependencies } = JSON.parse(readFileSync('package.json', 'utf8'));
rmSync(FOLDER, { recursive: true, force: true });
await build({
  entryPoints: [
    'src/cli/main.ts',
    'src/database/dialects/sqlite-checkpoint-thread.js',
    'src/database/dialects/sqlite-reader-thread.js',
  ],
  // Every file stays two folders deep, as the sources are that find others by their own address.
  entryNames: '[name]',
  outdir: FOLDER,
  bundle: true,
  splitting: true,
  format: 'esm',
  platform: 'node',
  target: 'node20',
  external: Object.keys({ ...dependencies, ...peerDependencies }).filter((name) => !(name in INCLUDED)),
  logLevel: 'warning',
});
const notices = Object.entries(INCLUDED).map(
  ([name, file]) => `${name}\n\n${readFileSync(`node_modules/${name}/${file}`, 'utf8')}`,
);
writeFileSync(`${FOLDER}/THIRD-PARTY-LICENSES.txt`, notices.join('\n\n'));
