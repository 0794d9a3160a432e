// Readies a checkout for `npm start`, `npm test` and the other scripts, doing only what is out of date.
// Plain JavaScript, because it runs before anything is installed.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

const BUILD_INPUTS = [
  'src',
  'web',
  'scripts/bundle-command.js',
  'package.json',
  'package-lock.json',
  'tsconfig.json',
  'tsconfig.build.json',
];
const BUILD_STAMP = 'dist/.sources-sha256';

/** @param {string} command */
function run(command) {
  const { status } = spawnSync(command, { shell: true, stdio: 'inherit' });
  if (status === 0) return;
  console.error(`Setup stopped because "${command}" failed.`);
  process.exit(status ?? 1);
}

/**
 * @param {string} lockFile
 * @returns {Record<string, { version: string, optional?: boolean }>}
 */
function packagesIn(lockFile) {
  return existsSync(lockFile) ? JSON.parse(readFileSync(lockFile, 'utf8')).packages : {};
}

/** @param {string} folder */
function isInstalled(folder) {
  const installed = packagesIn(`${folder}/node_modules/.package-lock.json`);
  return Object.entries(packagesIn(`${folder}/package-lock.json`)).every(
    ([path, wanted]) => path === '' || wanted.optional || installed[path]?.version === wanted.version,
  );
}

function install() {
  if (isInstalled('.')) return;
  console.log('Installing packages. This takes a few minutes if SQLite has to be compiled.');
  run('npm ci --include=dev --no-audit --no-fund');
}

/** @param {string} folder */
function installApart(folder) {
  if (isInstalled(folder)) return;
  console.log(`Installing the packages of ${folder}.`);
  run(`npm ci --prefix ${folder} --no-audit --no-fund`);
}

/**
 * @param {string} path
 * @returns {string[]}
 */
function filesUnder(path) {
  if (!statSync(path).isDirectory()) return [path];
  return readdirSync(path).flatMap((name) => filesUnder(join(path, name)));
}

function hashSources() {
  const hash = createHash('sha256');
  for (const file of BUILD_INPUTS.flatMap(filesUnder).sort()) hash.update(file).update(readFileSync(file));
  return hash.digest('hex');
}

function build() {
  install();
  console.log('Building Tessera.');
  const sources = hashSources();
  rmSync('dist', { recursive: true, force: true });
  run('tsc -p tsconfig.build.json');
  run('node scripts/bundle-command.js');
  run('vite build web --logLevel warn');
  chmodSync('dist/cli/main.js', 0o755);
  writeFileSync(BUILD_STAMP, sources);
}

function buildIfStale() {
  if (!existsSync(BUILD_STAMP) || readFileSync(BUILD_STAMP, 'utf8') !== hashSources()) build();
}

const [major = 0, minor = 0] = process.versions.node.split('.').map(Number);
if (major < 20 || (major === 20 && minor < 19)) {
  console.error(`Tessera needs Node 20.19 or later, and this is ${process.version}.`);
  process.exit(1);
}

/** @type {Record<string, () => void>} */
const steps = {
  install,
  build,
  'build-if-stale': buildIfStale,
  'install-peer': () => installApart('peers/simplewebauthn'),
  'install-runtimes': () => installApart('peers/runtimes'),
};
process.chdir(fileURLToPath(new URL('..', import.meta.url)));
for (const name of process.argv.slice(2)) {
  const step = steps[name];
  if (!step) throw new Error(`Unknown setup step "${name}". Use ${Object.keys(steps).join(', ')}.`);
  step();
}
